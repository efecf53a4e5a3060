// Managers, their settings, and running scripts.

#include "bridge.hpp"

#include <limits>

using pxd::ScriptManager;
using pxd::c::attempt;
using pxd::c::fromC;
using pxd::c::given;
using pxd::c::must;

namespace {

template <class Number> Number narrow(std::uint64_t value) {
  if (value > std::numeric_limits<Number>::max())
    throw std::invalid_argument("the value is too large for this setting");
  return static_cast<Number>(value);
}

void setLimit(ScriptManager& scripts, std::string_view setting, std::uint64_t value) {
  pxd::Limits limits = scripts.limits();
  const auto sets = [&](std::string_view name, auto& field) {
    if (name == setting) field = narrow<std::decay_t<decltype(field)>>(value);
    return name == setting;
  };
#define PXD_SETS(name) sets(#name, limits.name)
  if (!PXD_SETS(instanceMemory) && !PXD_SETS(managerMemory) && !PXD_SETS(stringLength) && !PXD_SETS(listLength) &&
      !PXD_SETS(instances) && !PXD_SETS(events) && !PXD_SETS(callOpcodes) && !PXD_SETS(callNesting) &&
      !PXD_SETS(fileSize) && !PXD_SETS(logRepeats) && !PXD_SETS(saveSize) && !PXD_SETS(turnOpcodes) &&
      !PXD_SETS(queuedEvents))
    throw std::invalid_argument("there is no setting '" + std::string(setting) + "'");
#undef PXD_SETS
  scripts.setLimits(limits);
}

void keep(pxd_manager& manager, pxd::Value value, pxd_value* result) {
  manager.result = std::move(value);
  manager.resultStore = {};
  if (result != nullptr) *result = manager.resultStore.view(manager.result);
}

} // namespace

const char* pxd_version() { return PXD_VERSION; }

pxd_manager* pxd_create() {
  try {
    return new pxd_manager;
  } catch (...) {
    return nullptr;
  }
}

void pxd_destroy(pxd_manager* manager) { delete manager; }
const char* pxd_message(const pxd_manager* manager) {
  return manager != nullptr ? manager->message.c_str() : "the manager is null";
}

pxd_status pxd_set(pxd_manager* manager, const char* setting, uint64_t value) {
  return attempt(manager, [&](ScriptManager& scripts) {
    const std::string_view name = given(setting);
    if (name == "opcodeBudget") {
      scripts.setOpcodeBudget(narrow<std::uint32_t>(value));
    } else if (name == "frameBudget") {
      scripts.setFrameBudget(value);
    } else if (name == "seed") {
      scripts.setSeed(value);
    } else {
      setLimit(scripts, name, value);
    }
  });
}

pxd_status pxd_run_frame(pxd_manager* manager, int64_t microseconds) {
  return attempt(manager, [&](ScriptManager& scripts) {
    const std::uint64_t frame = scripts.frame();
    scripts.handleScripts(std::chrono::microseconds(microseconds));
    if (scripts.frame() == frame) throw std::logic_error("cannot run a frame inside a callback");
  });
}

uint64_t pxd_frame(const pxd_manager* manager) { return manager != nullptr ? manager->scripts.frame() : 0; }
size_t pxd_instance_count(const pxd_manager* manager) {
  return manager != nullptr ? manager->scripts.instanceCount() : 0;
}

pxd_status pxd_start(pxd_manager* manager, const char* program, const pxd_value* arguments, size_t count,
                     uint64_t* instance) {
  return attempt(manager, [&](ScriptManager& scripts) {
    const std::uint64_t id = must(scripts.start(given(program), pxd::Arguments(fromC(arguments, count)))).id;
    if (instance != nullptr) *instance = id;
  });
}

pxd_status pxd_stop(pxd_manager* manager, uint64_t instance) {
  return attempt(manager, [&](ScriptManager& scripts) {
    if (!scripts.stop({instance})) throw std::invalid_argument("the instance has ended");
  });
}

pxd_status pxd_wake(pxd_manager* manager, uint64_t instance) {
  return attempt(manager, [&](ScriptManager& scripts) {
    if (!scripts.wake({instance})) throw std::invalid_argument("the instance does not sleep or wait");
  });
}

pxd_status pxd_reset(pxd_manager* manager) {
  return attempt(manager, [](ScriptManager& scripts) { scripts.reset(); });
}

pxd_status pxd_trigger(pxd_manager* manager, int32_t trigger, const char* subject) {
  return attempt(manager, [&](ScriptManager& scripts) {
    if (trigger < PXD_INIT || trigger > PXD_PICKUP) throw std::invalid_argument("there is no such trigger");
    scripts.trigger(static_cast<pxd::Trigger>(trigger), given(subject));
  });
}

pxd_status pxd_emit(pxd_manager* manager, const char* event, const pxd_value* arguments, size_t count) {
  return attempt(manager,
                 [&](ScriptManager& scripts) { scripts.emit(given(event), pxd::Arguments(fromC(arguments, count))); });
}

pxd_status pxd_start_for(pxd_manager* manager, uint64_t owner, const char* program, const pxd_value* arguments,
                         size_t count, uint64_t* instance) {
  return attempt(manager, [&](ScriptManager& scripts) {
    const std::uint64_t id = must(scripts.start(pxd::Owner(pxd::Entity{owner}), std::string_view(given(program)),
                                                pxd::Arguments(fromC(arguments, count))))
                                 .id;
    if (instance != nullptr) *instance = id;
  });
}

pxd_status pxd_send(pxd_manager* manager, uint64_t owner, const char* event, const pxd_value* arguments, size_t count) {
  return attempt(manager, [&](ScriptManager& scripts) {
    scripts.send(pxd::Entity{owner}, given(event), pxd::Arguments(fromC(arguments, count)));
  });
}

pxd_status pxd_stop_all(pxd_manager* manager, uint64_t owner) {
  return attempt(manager, [&](ScriptManager& scripts) { scripts.stopAll(pxd::Entity{owner}); });
}

pxd_status pxd_set_time_scale(pxd_manager* manager, uint64_t owner, double scale) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.setTimeScale(pxd::Entity{owner}, scale)); });
}

pxd_status pxd_set_module_time_scale(pxd_manager* manager, const char* name, double scale) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.setTimeScale(given(name), scale)); });
}

pxd_status pxd_set_program_budget(pxd_manager* manager, const char* program, uint32_t opcodes) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.setOpcodeBudget(given(program), opcodes)); });
}

pxd_status pxd_call_function(pxd_manager* manager, const char* function, const pxd_value* arguments, size_t count,
                             pxd_value* result) {
  return attempt(manager, [&](ScriptManager& scripts) {
    keep(*manager, *must(scripts.call(given(function), pxd::Arguments(fromC(arguments, count)))), result);
  });
}

pxd_status pxd_get_global(pxd_manager* manager, const char* name, pxd_value* result) {
  return attempt(manager, [&](ScriptManager& scripts) { keep(*manager, *must(scripts.global(given(name))), result); });
}

pxd_status pxd_set_global(pxd_manager* manager, const char* name, const pxd_value* value) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.setGlobal(given(name), fromC(*given(value)))); });
}
