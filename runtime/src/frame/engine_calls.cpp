#include "frame/engine_calls.hpp"

#include "frame/faults.hpp"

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

/// Writes arguments that fit to a window of zeros.
Result<> EngineCalls::passArguments(const Routine& routine, Arguments arguments, Cell* window) {
  for (std::size_t i = 0; i < arguments.count; ++i) {
    const Type type = routine.parameters[i].type;
    if (!type.isCounted()) {
      window[i] = scalarFromValue(arguments.values[i], type);
    } else if (const Result<Cell> cell = fromValue(heap_, limits_, arguments.values[i], type)) {
      window[i] = *cell;
    } else {
      return plainError(fmt::format("argument {} of '{}': {}", i + 1, routine.name, cell.error().message));
    }
  }
  return {};
}

Result<> EngineCalls::checkCallable(const Code& function, Arguments arguments) const {
  const Routine& routine = *function.routine;
  if (function.proof->canSuspend) {
    return plainError(fmt::format(
        "'{}' can sleep or wait, so the engine cannot call it; make it a program and start it", routine.name));
  }
  if (!argumentsFit(routine, arguments)) return explainArguments(routine, arguments);
  std::uint32_t nesting = 0;
  for (const Turn* turn = turns_.innermost(); turn != nullptr; turn = turn->outer)
    nesting += turn->function.empty() ? 0U : 1U;
  if (nesting < limits_.callNesting) return {};
  return plainError(
      fmt::format("cannot call '{}': the callNesting limit of {} is reached", routine.name, limits_.callNesting));
}

Error EngineCalls::explainAbort(Turn& turn, Exit exit) {
  if (exit == Exit::preempted) {
    interpreter_.makeExact(*turn.instance);
    turn.fault = fmt::format("the call did not finish within the callOpcodes limit of {}", turn.limits.callOpcodes);
  }
  if (!turn.fault) return plainError(fmt::format("the call of '{}' was stopped", turn.function));
  announceFault(turn, stacks_, observers_);
  const std::string message = faultAsLine(turn, stacks_);
  log_.note(LogLevel::error, turn, "fault", message);
  return plainError(message);
}

/// No interpreter looks at the tolls, so a call runs in slices, and they come off its budget between those. Afterwards,
/// the turn's `budget` is what is left, and its `toll` the sum.
Exit EngineCalls::runInSlices(Turn& turn) {
  constexpr std::int64_t longestSlice = 512;
  Instance& instance = *turn.instance;
  std::int64_t left = turn.budget;
  for (;;) {
    const std::int64_t slice = limits_.callOpcodes == unlimited ? left : std::min(left, longestSlice);
    const std::uint64_t tollBefore = turn.toll;
    turn.budget = slice + instance.carry;
    const Exit exit = interpreter_.runTurn(turn);
    instance.carry = exit == Exit::preempted ? static_cast<std::int32_t>(std::max<std::int64_t>(turn.budget, 0)) : 0;
    left += turn.budget - instance.carry - slice - static_cast<std::int64_t>(turn.toll - tollBefore);
    turn.budget = left;
    if (exit != Exit::preempted || left <= 0) return exit;
  }
}

Exit EngineCalls::runCall(Turn& turn, const Code& function) {
  const std::int64_t budget = turn.budget;
  observers_.tell([&](Observer& observer) { observer.beginCall(function.image->moduleName, function.routine->name); });
  const Exit exit = turn.aborted ? Exit::aborted : runInSlices(turn);
  const std::uint64_t opcodes = static_cast<std::uint64_t>(budget - turn.budget) - turn.toll;
  observers_.tell([&](Observer& observer) { observer.endCall(opcodes); });
  return exit;
}

Checked<InstanceHandle> EngineCalls::start(const Result<std::uint32_t>& program, Arguments arguments) {
  Checked<InstanceHandle> started = program ? tryStart(*program, arguments) : program.error();
  if (!started) log_.note(LogLevel::warning, "refused", started.error().message);
  return started;
}

Checked<InstanceHandle> EngineCalls::tryStart(std::uint32_t program, Arguments arguments) {
  const Code* code = library_.codeOf(program);
  if (code == nullptr) return plainError("cannot start: the handle is null, or its program is no longer loaded");
  if (!argumentsFit(*code->routine, arguments)) return explainArguments(*code->routine, arguments);
  Instance* instance = lifecycle_.start(program, *code);
  if (instance == nullptr) return plainError(lifecycle_.startFailure());
  if (const Result<> passed = passArguments(*code->routine, arguments, instance->window); !passed) {
    lifecycle_.stop({instance->id});
    return passed.error();
  }
  return InstanceHandle{instance->id};
}

Result<Value> EngineCalls::call(std::string_view function, Arguments arguments, std::optional<Type> expected) {
  const Result<const Code*> code = library_.findFunction(function);
  if (!code) return code.error();
  const Type type = (*code)->routine->result;
  if (expected && expected->erased() != type.erased())
    return plainError(fmt::format("'{}' returns {}, not {}", function, pxd::describe(type), pxd::describe(*expected)));
  std::int64_t spent = 0;
  const Result<Cell> result = call(**code, arguments, spent);
  if (!result) return result.error();
  Value value = toValue(*result, type);
  release(heap_, *result, type);
  return value;
}

Result<Cell> EngineCalls::call(const Code& function, Arguments arguments, std::int64_t& spent) {
  if (const Result<> callable = checkCallable(function, arguments); !callable) return callable.error();
  Instance instance{};
  instance.window = instance.cells;
  instance.state = InstanceState::ready;
  instance.program = library_.programs().indexOf(function.image->moduleName, "");
  instance.standAt(function, function.routine->start);
  if (const auto problem = growStack(heap_, limits_, instance, function.windowCells)) return plainError(*problem);
  const CallSite site{&function, &endOfCall};
  std::fill_n(instance.window, function.parameterCount, Cell{});
  openWindow(instance.window, site, function);

  Turn turn(turns_);
  turn.instance = &instance;
  turn.function = function.routine->name;
  const std::int64_t budget = limits_.callOpcodes == unlimited ? INT64_MAX / 4 : limits_.callOpcodes;
  turn.budget = budget - spent;
  Result<> outcome = passArguments(*function.routine, arguments, instance.window);
  const Exit exit = outcome ? runCall(turn, function) : Exit::aborted;
  spent = budget - turn.budget;
  if (exit == Exit::ended) {
    const Cell result = function.routine->result == Type::none ? Cell{} : instance.stackBase()[0];
    freeStack(heap_, instance);
    return result;
  }
  if (outcome) outcome = explainAbort(turn, exit);
  stacks_.takeApart(heap_, instance);
  return outcome.error();
}

Result<> EngineCalls::resume(Ticket ticket, const Value& result) {
  const std::optional<Position> position = store_.find(ticket.instance);
  if (!position) return plainError("the ticket's script has ended");
  Instance& instance = store_[*position];
  Turn* turn = turns_.turnOf(instance);
  const bool waits =
      turn != nullptr ? turn->latent != nullptr && !turn->earlyResult : instance.state == InstanceState::latent;
  if (!waits || instance.key.bits != ticket.serial) return plainError("the ticket has been used");
  if (turn != nullptr) {
    Result<> checked = checkResult(*turn->latent, result);
    if (checked) turn->earlyResult = result;
    return checked;
  }

  // Only a call without a result can be a routine's last opcode, and then the instance has since returned from it.
  const Activation activation = stacks_.innermost(instance);
  const Extern* callee = externCalledBefore(*activation.code, activation.pc);
  if (Result<> checked = checkResult(callee != nullptr ? *callee : Extern{"the latent call", {}, {}}, result); !checked)
    return checked;
  if (callee != nullptr && callee->result != Type::none) {
    Result<Cell> cell = fromValue(heap_, limits_, result, callee->result);
    if (!cell) return cell.error();
    if (activation.code->image->retired) {
      Turn converting(turns_);
      converting.instance = &instance;
      interpreter_.surroundings().oldCode.passFromEngine(converting, *activation.code->image, *callee, *cell);
      if (converting.fault) return plainError(*converting.fault);
    }
    Cell& top =
        activation
            .window[activation.code->stackBase + activation.code->image->verified.shape(activation.stack).depth - 1];
    release(heap_, std::exchange(top, *cell), callee->result);
  }
  lifecycle_.wake(instance, *position, "by resume");
  return {};
}

Error explainOutOfRange(std::string_view name, const Value& value) {
  const std::string culprit = value.type().isList() ? "a list with a number" : toString(value) + ", a number";
  return plainError(fmt::format("'{}' gave {} outside the range of the C++ type asked for", name, culprit));
}

} // namespace pxd::detail
