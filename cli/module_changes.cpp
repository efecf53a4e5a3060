#include "module_changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace cli {
namespace {

std::set<std::string_view> globalNamesOf(const pxd::Module& module) {
  std::set<std::string_view> names;
  for (const pxd::Global& global : module.globals) names.insert(global.name);
  return names;
}

std::string listNames(std::string_view noun, const std::vector<std::string_view>& names) {
  constexpr std::size_t mostListed = 5;
  if (names.empty()) return {};
  std::string text = fmt::format("the {}{}", noun, names.size() == 1 ? "" : "s");
  for (std::size_t i = 0; i < std::min(names.size(), mostListed); ++i)
    text += fmt::format("{} '{}'", i == 0 ? "" : ",", names[i]);
  return names.size() > mostListed ? fmt::format("{} and {} more", text, names.size() - mostListed) : text;
}

} // namespace

std::string describeLosses(const pxd::Module& earlier, const pxd::Module& later) {
  const std::set<std::string_view> kept = globalNamesOf(later);
  std::vector<std::string_view> globals;
  for (const pxd::Global& global : earlier.globals) {
    if (!global.constant && !kept.contains(global.name)) globals.emplace_back(global.name);
  }
  std::vector<std::string_view> programs;
  for (const pxd::Routine& routine : earlier.routines) {
    if (routine.isProgram && !later.programs.contains(routine.name)) programs.emplace_back(routine.name);
  }
  return listNames("global", globals) + (globals.empty() || programs.empty() ? "" : " and ") +
         listNames("program", programs);
}

std::size_t countSharedNames(const pxd::Module& first, const pxd::Module& second) {
  const std::set<std::string_view> globals = globalNamesOf(second);
  std::size_t count = 0;
  for (const pxd::Global& global : first.globals) count += globals.count(global.name);
  for (const pxd::Routine& routine : first.routines)
    count += (routine.isProgram ? second.programs : second.functions).count(routine.name);
  return count;
}

bool hasSameContent(const pxd::Module& first, const pxd::Module& second) {
  const auto sameGlobal = [](const pxd::Global& a, const pxd::Global& b) {
    return a.name == b.name && a.value == b.value;
  };
  const auto sameRoutine = [](const pxd::Routine& a, const pxd::Routine& b) {
    return a.name == b.name && a.subject == b.subject;
  };
  return first.code == second.code && first.constants == second.constants &&
         std::ranges::equal(first.globals, second.globals, sameGlobal) &&
         std::ranges::equal(first.routines, second.routines, sameRoutine);
}

} // namespace cli
