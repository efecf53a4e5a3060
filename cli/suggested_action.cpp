#include "suggested_action.hpp"

#include <fmt/core.h>

namespace cli {

std::optional<std::string> suggestAction(const pxd::ScriptManager& scripts) {
  for (const pxd::InstanceInfo& instance : scripts.instances({{}, {}, SIZE_MAX, 0, true})) {
    if (instance.state == pxd::InstanceState::waiting || instance.state == pxd::InstanceState::listening)
      return fmt::format("emit(\"{}\")", instance.event);
  }
  std::optional<std::string> spawn;
  for (const std::string& name : scripts.modules()) {
    const pxd::VerifiedModule module = *scripts.module(name);
    for (const pxd::Routine& routine : module.module().routines) {
      if (!routine.isProgram) continue;
      std::string parameters;
      for (const pxd::Parameter& parameter : routine.parameters) parameters += ", " + toString(parameter.type);
      if (routine.trigger == pxd::Trigger::event) return fmt::format("emit(\"{}\"{})", routine.subject, parameters);
      if (routine.trigger > pxd::Trigger::init)
        return fmt::format(":trigger {} \"{}\"", toString(routine.trigger), routine.subject);
      if (!spawn) spawn = fmt::format("spawn {}({})", routine.name, parameters.erase(0, 2));
    }
  }
  return scripts.frame() == 0 || scripts.hasRunningPrograms() ? spawn : std::nullopt;
}

} // namespace cli
