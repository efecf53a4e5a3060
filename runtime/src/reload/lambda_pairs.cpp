#include "reload/lambda_pairs.hpp"

#include "reload/lambda_labels.hpp"
#include "reload/spelling.hpp"

#include <pxd/detail/lambda_names.hpp>

#include <map>
#include <set>

namespace pxd::detail {
namespace {

struct Lambda {
  const Code* code;
  LambdaLabel label;
  std::uint64_t spelling;
  std::uint64_t uses;    ///< The globals, routines, texts and captures that it names.
  std::size_t place = 0; ///< Among those of its label.
  Lambda* partner = nullptr;
  bool isGuess = false; ///< Of an old one.
};

struct Lambdas {
  std::vector<Lambda*> old;
  std::vector<Lambda*> edited;
};

std::uint64_t hashUses(const Code& code) {
  const Module& module = code.image->module();
  std::set<std::string_view> names;
  for (const Parameter& parameter : code.routine->parameters) names.insert(parameter.name);
  forEachInstruction(module, *code.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
    const Operand operand = info(instruction.opcode).operand;
    if (operand == Operand::stringConstant || namesRoutine(operand)) {
      const auto& text = std::get<std::string>(module.constants[instruction.operand]);
      if (!isLambda(text)) names.insert(text);
    } else if (operand == Operand::host) {
      names.insert(module.externs[instruction.operand].name);
    } else if (operand == Operand::global || instruction.global) {
      names.insert(module.globals[instruction.operand].name);
    }
  });
  std::uint64_t hash = 0;
  for (const std::string_view name : names) hash = hashBytes(name, hash);
  return hash;
}

std::vector<Lambda> describeLambdas(const Image& image, const Image& other, Spelling spelling) {
  std::vector<Lambda> lambdas;
  std::vector<LambdaLabel> labels;
  for (const Code& code : image.routines) {
    if (!isLambda(code.routine->name)) continue;
    if (labels.empty()) labels = labelLambdas(image);
    lambdas.push_back({&code, labels[code.index], hashBytes(spelling(code, other)), hashUses(code)});
  }
  return lambdas;
}

/// The newest name of the declaration in which an old lambda stands.
std::string_view newestOwnerOf(const Code& lambda, const std::vector<const Code*>& counterparts) {
  std::string_view owner = ownerOfLambda(lambda.routine->name);
  for (const bool isProgram : {false, true}) {
    const Code* routine = findRoutine(*lambda.image, std::string(ownerOfLambda(lambda.routine->name)), isProgram);
    if (routine != nullptr && counterparts[routine->index] != nullptr)
      owner = counterparts[routine->index]->routine->name;
  }
  return owner;
}

/// Those that have no partner yet.
template <class KeyOf> auto groupLambdas(const Lambdas& all, KeyOf keyOf) {
  std::map<std::invoke_result_t<KeyOf, const Lambda&>, Lambdas> groups;
  for (Lambda* lambda : all.old) {
    if (lambda->partner == nullptr) groups[keyOf(*lambda)].old.push_back(lambda);
  }
  for (Lambda* lambda : all.edited) {
    if (lambda->partner == nullptr) groups[keyOf(*lambda)].edited.push_back(lambda);
  }
  return groups;
}

void joinLambdas(Lambda& old, Lambda& edited, bool isGuess) {
  old.partner = &edited;
  edited.partner = &old;
  old.isGuess = isGuess;
}

bool haveRivalKeys(const Lambda& old, const Lambda& edited) {
  return old.label.key != edited.label.key && old.label.key != 0 && edited.label.key != 0;
}

/// The same code under another key may have been renamed, or may belong to something else.
void pairEqualCode(const Lambdas& all) {
  for (const auto& [spelling, group] : groupLambdas(all, [](const Lambda& each) { return each.spelling; })) {
    for (std::size_t i = 0; i < group.old.size() && group.old.size() == group.edited.size(); ++i)
      joinLambdas(*group.old[i], *group.edited[i], haveRivalKeys(*group.old[i], *group.edited[i]));
  }
}

/// Those that are left are paired where both versions have as many after the same pair.
void pairRuns(const Lambdas& all) {
  std::map<const Lambda*, Lambdas> runs;
  const Lambda* last = nullptr;
  for (Lambda* lambda : all.old) {
    if (lambda->partner == nullptr) runs[last].old.push_back(lambda);
    if (lambda->partner != nullptr) last = lambda->partner;
  }
  last = nullptr;
  for (Lambda* lambda : all.edited) {
    if (lambda->partner == nullptr) runs[last].edited.push_back(lambda);
    if (lambda->partner != nullptr) last = lambda;
  }
  for (const auto& [before, run] : runs) {
    for (std::size_t i = 0; i < run.old.size() && run.old.size() == run.edited.size(); ++i) {
      if (!haveRivalKeys(*run.old[i], *run.edited[i])) joinLambdas(*run.old[i], *run.edited[i], true);
    }
  }
}

/// For those of one label, such as the items of a list.
void pairNamesakes(const Lambdas& all) {
  for (std::size_t i = 0; i < all.old.size(); ++i) all.old[i]->place = i;
  for (std::size_t i = 0; i < all.edited.size(); ++i) all.edited[i]->place = i;
  pairEqualCode(all);
  const auto alike = groupLambdas(all, [](const Lambda& each) { return each.uses; });
  for (Lambda* lambda : all.old) {
    // One that is left may be its edited self, and its partner a new one that has got its code.
    const auto rivals = alike.find(lambda->uses);
    if (lambda->partner != nullptr && rivals != alike.end() && !rivals->second.edited.empty())
      lambda->isGuess = all.old.size() != all.edited.size() || lambda->place != lambda->partner->place;
  }
  for (const auto& [uses, group] : alike) {
    if (group.old.size() == 1 && group.edited.size() == 1) joinLambdas(*group.old[0], *group.edited[0], false);
  }
}

void pairInDeclaration(const Lambdas& all) {
  if (all.old.size() == 1 && all.edited.size() == 1 && !haveRivalKeys(*all.old[0], *all.edited[0]) &&
      all.old[0]->label.home == all.edited[0]->label.home)
    return joinLambdas(*all.old[0], *all.edited[0], false);
  std::set<std::uint64_t> editedCode;
  for (const Lambda* lambda : all.edited) editedCode.insert(lambda->spelling);
  const auto namesakes =
      groupLambdas(all, [](const Lambda& each) { return std::pair(each.label.home, each.label.key); });
  for (const auto& [label, group] : namesakes) {
    if (group.old.size() != 1 || group.edited.size() != 1 || (label.first == 0 && label.second == 0)) {
      pairNamesakes(group);
      continue;
    }
    Lambda& old = *group.old[0];
    const bool standsElsewhere = old.spelling != group.edited[0]->spelling && editedCode.contains(old.spelling);
    joinLambdas(old, *group.edited[0], old.label.key == 0 && standsElsewhere);
  }
  pairEqualCode(all);
  for (const auto& [label, group] : namesakes) pairRuns(group);
  pairRuns(all);
}

} // namespace

std::vector<bool> pairLambdas(const Image& old, const Image& newest, std::vector<const Code*>& counterparts,
                              Spelling spelling) {
  std::vector<bool> guesses(counterparts.size());
  std::vector<Lambda> before = describeLambdas(old, newest, spelling);
  if (before.empty()) return guesses;
  std::vector<Lambda> after = describeLambdas(newest, old, spelling);
  std::map<std::string_view, Lambdas> declarations;
  for (Lambda& lambda : before) declarations[newestOwnerOf(*lambda.code, counterparts)].old.push_back(&lambda);
  for (Lambda& lambda : after) declarations[ownerOfLambda(lambda.code->routine->name)].edited.push_back(&lambda);
  for (const auto& [owner, all] : declarations) pairInDeclaration(all);
  for (const Lambda& lambda : before) {
    if (lambda.partner != nullptr) counterparts[lambda.code->index] = lambda.partner->code;
    guesses[lambda.code->index] = lambda.isGuess;
  }
  return guesses;
}

} // namespace pxd::detail
