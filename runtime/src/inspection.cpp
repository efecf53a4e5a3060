#include "interpret/interpreters.hpp"
#include "machine.hpp"

namespace pxd::detail {
namespace {

/// A fault keeps so many frames at each end of its call stack.
constexpr std::size_t keptAtEachEnd = 8;

std::uint32_t offsetOf(const Activation& activation, bool inOpcode) {
  return inOpcode || activation.pc == activation.code->routine->end ? activation.code->opcodeBefore(activation.pc)
                                                                    : activation.pc;
}

} // namespace

StackFrame describeFrame(const Activation& activation, bool inOpcode) {
  const Code& code = *activation.code;
  const Module& module = code.image->module();
  const std::uint32_t offset = offsetOf(activation, inOpcode);
  const LineEntry* entry = module.lineAt(offset);
  return {code.routine->name, offset, entry != nullptr ? module.sources[entry->file] : module.origin,
          entry != nullptr ? entry->line : 0};
}

std::vector<NamedCell> variablesOf(const Activation& activation, bool inOpcode) {
  const Code& code = *activation.code;
  std::vector<NamedCell> variables;
  for (LocalName& local : code.namesAt(offsetOf(activation, inOpcode))) {
    const std::optional<std::uint32_t> cell = code.findCell(local.slot, local.type);
    variables.push_back({std::move(local.name), local.type, cell ? activation.frame + *cell : nullptr});
  }
  if (!code.routine->locals.empty()) return variables;
  for (std::size_t i = 0; i < code.proof->variables.size(); ++i) {
    const Variable variable = code.proof->variables[i];
    if (i >= code.parameterCount || code.routine->parameters[i].name.empty())
      variables.push_back({"slot " + std::to_string(variable.slot), variable.type, activation.frame + code.cellOf(i)});
  }
  return variables;
}

bool isInOpcode(const Machine& machine, const Instance& instance) {
  if (const Turn* turn = machine.turnOf(instance)) return !turn->betweenOpcodes;
  return instance.state != InstanceState::ready;
}

Instance* findInspected(const Machine& machine, InstanceHandle handle) {
  if (const std::optional<Position> position = machine.store.find(handle.id)) return &machine.store[*position];
  const Turn* turn = machine.turn;
  const bool isObservedCall = turn != nullptr && !turn->function.empty() && (turn->betweenOpcodes || turn->hasFaulted);
  return !handle && isObservedCall ? turn->instance : nullptr;
}

InstanceInfo inspectInstance(Machine& machine, Instance& instance, std::size_t levels) {
  const bool running = machine.turnOf(instance) != nullptr;
  if (!running && instance.carry > 0) settle(machine, instance);
  const Program& program = machine.library.program(instance.program);
  InstanceInfo info{{instance.id},
                    program.module,
                    program.name,
                    running ? InstanceState::running : instance.state,
                    {},
                    {},
                    instance.opcodes,
                    {}};
  if (instance.state == InstanceState::sleeping) info.wakeTime = std::chrono::microseconds(instance.wakeTime());
  if (instance.state == InstanceState::waiting) info.event = textOf(instance.key);
  Activation activation = machine.innermost(instance);
  for (bool more = true; more && info.callStack.size() < levels; more = stepOut(activation))
    info.callStack.push_back(describeFrame(activation, !info.callStack.empty() || isInOpcode(machine, instance)));
  return info;
}

Fault describeFault(const Turn& turn) {
  Fault fault{{turn.instance->id}, std::string(turn.machine.programOf(turn)), turn.fault.value_or(""), {}};
  const Activation innermost = turn.machine.innermost(*turn.instance);
  std::size_t depth = 1;
  for (Activation activation = innermost; stepOut(activation);) ++depth;
  fault.omittedFrames = depth - std::min(depth, 2 * keptAtEachEnd);
  Activation activation = innermost;
  for (std::size_t level = 0; level < depth; ++level, stepOut(activation)) {
    const bool kept = level < keptAtEachEnd || level >= keptAtEachEnd + fault.omittedFrames;
    if (kept) fault.callStack.push_back(describeFrame(activation, turn.aborted || level > 0));
  }
  return fault;
}

} // namespace pxd::detail
