// The ways in which the engine hands values to scripts: starting a program, calling a function, resuming a call.

#include "interpret/interpreters.hpp"
#include "machine.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// A function that the engine called returns here, which ends its turn.
const Op endOfCall{OpKind::end};

PXD_COLD Error explainArguments(const Routine& routine, Arguments arguments) {
  if (arguments.count != routine.parameters.size()) {
    return plainError(fmt::format("'{}' takes {}, and was given {}", routine.name,
                                  plural(routine.parameters.size(), "argument"), arguments.count));
  }
  std::size_t i = 0;
  while (fits(arguments.values[i], routine.parameters[i].type)) ++i;
  return plainError(fmt::format("argument {} of '{}' must be {}, and was given {}", i + 1, routine.name,
                                pxd::describe(routine.parameters[i].type), describe(arguments.values[i])));
}

bool argumentsFit(const Routine& routine, Arguments arguments) {
  if (arguments.count != routine.parameters.size()) return false;
  for (std::size_t i = 0; i < arguments.count; ++i) {
    if (!fits(arguments.values[i], routine.parameters[i].type)) return false;
  }
  return true;
}

/// Writes arguments that fit to a frame of zeros.
PXD_INLINE Result<> passArguments(Machine& machine, const Routine& routine, Arguments arguments, Cell* frame) {
  for (std::size_t i = 0; i < arguments.count; ++i) {
    const Type type = routine.parameters[i].type;
    if (!type.isCounted()) {
      frame[i] = scalarFromValue(arguments.values[i], type);
    } else if (const Result<Cell> cell = fromValue(machine.heap, machine.limits, arguments.values[i], type)) {
      frame[i] = *cell;
    } else {
      return plainError(fmt::format("argument {} of '{}': {}", i + 1, routine.name, cell.error().message));
    }
  }
  return {};
}

Result<> checkCallable(const Machine& machine, const Code& function, Arguments arguments) {
  const Routine& routine = *function.routine;
  if (function.proof->canSuspend) {
    return plainError(fmt::format(
        "'{}' can sleep or wait, so the engine cannot call it; make it a program and start it", routine.name));
  }
  if (!argumentsFit(routine, arguments)) return explainArguments(routine, arguments);
  std::uint32_t nesting = 0;
  for (const Turn* turn = machine.turn; turn != nullptr; turn = turn->outer)
    nesting += turn->function.empty() ? 0U : 1U;
  if (nesting < machine.limits.callNesting) return {};
  return plainError(fmt::format("cannot call '{}': the callNesting limit of {} is reached", routine.name,
                                machine.limits.callNesting));
}

Error explainAbort(Turn& turn, Exit exit) {
  if (exit == Exit::preempted) {
    turn.instance->carry = static_cast<std::int32_t>(std::max<std::int64_t>(turn.budget, 0));
    settle(turn.machine, *turn.instance);
    turn.fault =
        fmt::format("the call did not finish within the callOpcodes limit of {}", turn.machine.limits.callOpcodes);
  }
  if (!turn.fault) return plainError(fmt::format("the call of '{}' was stopped", turn.function));
  const Fault fault = describeFault(turn);
  turn.hasFaulted = true;
  turn.machine.tellObservers([&](Observer& observer) { observer.onFault(fault); });
  turn.hasFaulted = false;
  const std::string message = toString(fault);
  turn.machine.note(LogLevel::error, turn, "fault", message);
  return plainError(message);
}

Exit runCall(Turn& turn, const Code& function) {
  const std::int64_t budget = turn.budget;
  turn.machine.tellObservers(
      [&](Observer& observer) { observer.beginCall(function.image->moduleName, function.routine->name); });
  const Exit exit = turn.aborted ? Exit::aborted : runTurn(turn);
  turn.machine.tellObservers(
      [&](Observer& observer) { observer.endCall(static_cast<std::uint64_t>(budget - turn.budget)); });
  return exit;
}

const Extern* externCalledBefore(const Code& code, std::uint32_t pc) {
  const std::uint32_t offset = code.opcodeBefore(pc);
  if (offset == pc) return nullptr;
  const Instruction instruction = decode(&code.image->module().code[offset]);
  return instruction.opcode == Opcode::callHost ? &code.image->module().externs[instruction.operand] : nullptr;
}

Result<> checkResult(const Extern& callee, const Value& result) {
  if (fits(result, callee.result)) return {};
  return plainError(fmt::format("'{}' must be resumed with {}, and was given {}", callee.name,
                                pxd::describe(callee.result), describe(result)));
}

} // namespace

Checked<InstanceHandle> startProgram(Machine& machine, std::uint32_t program, Arguments arguments) {
  const Code* code = machine.library.codeOf(program);
  if (code == nullptr) return plainError("cannot start: the handle is null, or its program is no longer loaded");
  if (!argumentsFit(*code->routine, arguments)) return explainArguments(*code->routine, arguments);
  Instance* instance = machine.createInstance(program, *code);
  if (instance == nullptr) return plainError(machine.startFailure);
  if (const Result<> passed = passArguments(machine, *code->routine, arguments, instance->frame); !passed) {
    machine.stop({instance->id});
    return passed.error();
  }
  return InstanceHandle{instance->id};
}

Result<Cell> callFunction(Machine& machine, const Code& function, Arguments arguments, std::int64_t& spent) {
  if (const Result<> callable = checkCallable(machine, function, arguments); !callable) return callable.error();
  Instance instance{};
  instance.frame = instance.cells;
  instance.state = InstanceState::ready;
  instance.program = machine.library.programIndex(function.image->moduleName, "");
  instance.standAt(function, function.routine->start);
  if (const auto problem = growStack(machine.heap, machine.limits, instance, function.frameCells))
    return plainError(*problem);
  const CallSite site{&function, &endOfCall};
  std::fill_n(instance.frame, function.parameterCount, Cell{});
  openFrame(instance.frame, site, function);

  Turn turn(machine);
  turn.instance = &instance;
  turn.function = function.routine->name;
  const std::int64_t budget = machine.limits.callOpcodes == unlimited ? INT64_MAX / 4 : machine.limits.callOpcodes;
  turn.budget = budget - spent;
  Result<> outcome = passArguments(machine, *function.routine, arguments, instance.frame);
  const Exit exit = outcome ? runCall(turn, function) : Exit::aborted;
  spent = budget - turn.budget;
  if (exit == Exit::ended) {
    const Cell result = function.routine->result == Type::none ? Cell{} : instance.stackBase()[0];
    freeStack(machine.heap, instance);
    return result;
  }
  if (outcome) outcome = explainAbort(turn, exit);
  machine.takeApart(instance);
  return outcome.error();
}

std::size_t emitFromEngine(Machine& machine, std::string_view event, Arguments arguments) {
  std::vector<EventArgument>& cells = machine.eventArguments;
  cells.clear();
  for (const Value& value : std::span(arguments.values, arguments.count)) {
    const bool isValue = value.type().isValue() && fits(value, value.type());
    const Result<Cell> cell = isValue ? fromValue(machine.heap, machine.limits, value, value.type())
                                      : Error{"a script cannot hold " + describe(value)};
    if (!cell) {
      machine.note(LogLevel::warning, "refused",
                   fmt::format("the event '{}' was not fired: {}", event, cell.error().message));
      break;
    }
    cells.push_back({*cell, value.type()});
  }
  const std::size_t reached = cells.size() == arguments.count ? fireEvent(machine, event, cells, nullptr) : 0;
  for (const EventArgument& argument : cells) release(machine.heap, argument.cell, argument.type);
  return reached;
}

Result<> resumeLatent(Machine& machine, Ticket ticket, const Value& result) {
  const std::optional<Position> position = machine.store.find(ticket.instance);
  if (!position) return plainError("the ticket's script has ended");
  Instance& instance = machine.store[*position];
  Turn* turn = machine.turnOf(instance);
  const bool waits =
      turn != nullptr ? turn->latent != nullptr && !turn->earlyResult : instance.state == InstanceState::latent;
  if (!waits || instance.key.bits != ticket.serial) return plainError("the ticket has been used");
  if (turn != nullptr) {
    Result<> checked = checkResult(*turn->latent, result);
    if (checked) turn->earlyResult = result;
    return checked;
  }

  // Only a call without a result can be a routine's last opcode, and then the instance has since returned from it.
  const Activation activation = machine.innermost(instance);
  const Extern* callee = externCalledBefore(*activation.code, activation.pc);
  if (Result<> checked = checkResult(callee != nullptr ? *callee : Extern{"the latent call", {}, {}}, result); !checked)
    return checked;
  if (callee != nullptr && callee->result != Type::none) {
    const Result<Cell> cell = fromValue(machine.heap, machine.limits, result, callee->result);
    if (!cell) return cell.error();
    Cell& top =
        activation
            .frame[activation.code->stackBase + activation.code->image->verified.shape(activation.stack).depth - 1];
    release(machine.heap, std::exchange(top, *cell), callee->result);
  }
  machine.wake(instance, *position, "by resume");
  return {};
}

} // namespace pxd::detail
