#include "left_waiting.hpp"

#include <pxd/detail/text.hpp>
#include <pxd/detail/value_text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace cli {
namespace {

constexpr std::size_t mostPlaces = 10;
constexpr std::size_t longestSubject = 100;

std::string quoteSubject(std::string_view subject) {
  return pxd::detail::quote(pxd::observe::shorten(subject, longestSubject));
}

std::string describeTrigger(const pxd::ScriptManager& scripts, const pxd::InstanceInfo& instance) {
  if (const std::optional<pxd::VerifiedModule> verified = scripts.module(instance.module)) {
    const pxd::Module& module = verified->module();
    const auto found = module.programs.find(instance.program);
    const pxd::Routine* program = found == module.programs.end() ? nullptr : &module.routines[found->second];
    if (program != nullptr && program->trigger > pxd::Trigger::init)
      return fmt::format("the next {} {}", toString(program->trigger), quoteSubject(program->subject));
  }
  return "the engine to wake it from sleep()";
}

std::string describeAwaited(const pxd::ScriptManager& scripts, const pxd::InstanceInfo& instance) {
  if (instance.timeScale == 0) return "its time to go on";
  if (instance.state == pxd::InstanceState::waiting || instance.state == pxd::InstanceState::listening)
    return "the event " + quoteSubject(instance.event);
  if (instance.state == pxd::InstanceState::joining) return "a task to end";
  return instance.state == pxd::InstanceState::parked ? describeTrigger(scripts, instance) : "the engine's answer";
}

} // namespace

std::vector<std::string> describeLeftWaiting(const pxd::ScriptManager& scripts) {
  struct Group {
    pxd::InstanceInfo first;
    std::size_t count = 1;
  };
  constexpr std::size_t pageSize = 4096;
  std::vector<Group> groups;
  std::size_t others = 0;
  pxd::InstanceHandle script;
  for (std::vector<pxd::InstanceInfo> page = scripts.instances({{}, {}, pageSize, 1, true}); !page.empty();
       page = scripts.instances({{script.id + 1}, {}, pageSize, 1, true})) {
    for (pxd::InstanceInfo& each : page) {
      each.handle = script = each.parent ? script : each.handle;
      if (each.timeScale == 0 ? static_cast<bool>(each.parent) : each.state == pxd::InstanceState::branching) continue;
      const auto group = std::find_if(groups.begin(), groups.end(), [&](const Group& known) {
        return known.first.callStack[0].offset == each.callStack[0].offset && known.first.module == each.module &&
               known.first.program == each.program && known.first.event == each.event;
      });
      if (group != groups.end()) {
        ++group->count;
      } else if (groups.size() < mostPlaces) {
        groups.push_back({each});
      } else {
        ++others;
      }
    }
  }
  std::vector<std::string> sentences;
  for (const auto& [first, count] : groups) {
    const std::string who = count == 1 ? fmt::format("{}#{} waits", first.program, first.handle.id)
                                       : fmt::format("{} instances of {} wait", count, first.program);
    sentences.push_back(fmt::format("the run ends while {} for {}, in {}", who, describeAwaited(scripts, first),
                                    toString(first.callStack[0])));
  }
  if (others > 0) sentences.push_back(fmt::format("and {} elsewhere", pxd::detail::plural(others, "more instance")));
  return sentences;
}

} // namespace cli
