#include "reload/doubts.hpp"

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {

void doubtListeners(const VersionMap& versions, ReloadReport& report) {
  for (const Code& old : versions.old().routines) {
    const Code* edited = old.routine->trigger == Trigger::event ? versions.counterpartOf(old) : nullptr;
    if (edited == nullptr || edited->routine->subject != old.routine->subject) continue;
    std::unordered_map<std::string_view, std::size_t> positions;
    for (std::size_t i = 0; i < old.parameterCount; ++i) positions.emplace(old.routine->parameters[i].name, i);
    for (std::size_t i = 0; i < edited->parameterCount; ++i) {
      const std::string& name = edited->routine->parameters[i].name;
      const auto before = positions.find(name);
      if (name.empty() || before == positions.end() || before->second == i) continue;
      report.doubts.push_back(
          fmt::format("'{}' has another position among the parameters of '{}', but old code, other "
                      "modules and the engine may still fire \"{}\" with its arguments as they were",
                      name, edited->routine->name, old.routine->subject));
      break;
    }
  }
}

void doubtNumberedGlobals(const LoadedModule& module, ReloadReport& report) {
  if (module.retired.empty() || report.convertedGlobals.empty()) return;
  const Module& newest = module.image->module();
  std::unordered_set<std::string_view> enums;
  for (const Global& global : newest.globals) {
    if (enumOf(newest.types, global.type) != nullptr) enums.insert(global.name);
  }
  std::unordered_set<std::string_view> numbered;
  for (const std::shared_ptr<Image>& old : module.retired) {
    for (const Global& global : old->module().globals) {
      if (enumOf(old->module().types, global.type) == nullptr && enums.contains(global.name))
        numbered.insert(global.name);
    }
  }
  for (const std::string& name : report.convertedGlobals) {
    if (!numbered.contains(name)) continue;
    report.doubts.push_back(fmt::format(
        "old code that still runs knows '{}' only as a number, so it may take one member for another", name));
  }
}

void doubtMemory(Heap& heap, ReloadReport& report) {
  const AllowanceScope scope(heap);
  heap.setAllowance(0);
  if (heap.isOverLimit()) heap.trim();
  if (heap.isOverLimit())
    report.doubts.emplace_back("scripts now hold more than managerMemory, so one that needs more memory faults");
}

} // namespace pxd::detail
