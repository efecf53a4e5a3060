#include "reload/lambda_pairs.hpp"

#include "reload/spelling.hpp"

#include <pxd/detail/lambda_names.hpp>

#include <map>
#include <set>

namespace pxd::detail {
namespace {

struct Lambdas {
  std::vector<const Code*> old;
  std::vector<const Code*> edited;
};

/// By the newest name of the declaration in which they stand.
std::map<std::string_view, Lambdas> groupByOwner(const Image& old, const Image& newest,
                                                 const std::vector<const Code*>& counterparts) {
  std::map<std::string_view, Lambdas> groups;
  for (const Code& code : old.routines) {
    if (!isLambda(code.routine->name)) continue;
    std::string_view owner = ownerOfLambda(code.routine->name);
    for (const bool isProgram : {false, true}) {
      const Code* routine = findRoutine(old, std::string(ownerOfLambda(code.routine->name)), isProgram);
      if (routine != nullptr && counterparts[routine->index] != nullptr)
        owner = counterparts[routine->index]->routine->name;
    }
    groups[owner].old.push_back(&code);
  }
  for (const Code& code : newest.routines) {
    if (isLambda(code.routine->name)) groups[ownerOfLambda(code.routine->name)].edited.push_back(&code);
  }
  return groups;
}

template <class Key>
void pairEqualGroups(const std::map<Key, Lambdas>& groups, std::vector<const Code*>& counterparts) {
  for (const auto& [key, group] : groups) {
    for (std::size_t i = 0; i < group.old.size() && group.old.size() == group.edited.size(); ++i)
      counterparts[group.old[i]->index] = group.edited[i];
  }
}

/// Those that are left are paired where both versions have as many after the same pair.
void pairRuns(const Lambdas& all, std::vector<const Code*>& counterparts) {
  std::map<const Code*, Lambdas> runs;
  std::set<const Code*> taken;
  const Code* last = nullptr;
  for (const Code* code : all.old) {
    const Code* edited = counterparts[code->index];
    if (edited == nullptr) runs[last].old.push_back(code);
    if (edited != nullptr) taken.insert(last = edited);
  }
  last = nullptr;
  for (const Code* code : all.edited) {
    if (taken.contains(code)) last = code;
    if (last != code) runs[last].edited.push_back(code);
  }
  pairEqualGroups(runs, counterparts);
}

} // namespace

void pairLambdas(const Image& old, const Image& newest, std::vector<const Code*>& counterparts, Spelling spelling) {
  for (const auto& [owner, all] : groupByOwner(old, newest, counterparts)) {
    std::map<std::string, Lambdas> alike;
    for (const Code* code : all.old) alike[spelling(*code, newest)].old.push_back(code);
    for (const Code* code : all.edited) alike[spelling(*code, old)].edited.push_back(code);
    pairEqualGroups(alike, counterparts);
    pairRuns(all, counterparts);
  }
}

} // namespace pxd::detail
