#include "frame/engine_calls.hpp"

#include "frame/faults.hpp"
#include "values/records.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// A function that the engine called returns here, which ends its turn.
const Op endOfCall{OpKind::end};

PXD_COLD Error explainArguments(const Code& code, Arguments arguments) {
  const Routine& routine = *code.routine;
  const TypeTable& types = code.image->module().types;
  const std::size_t least = leastArguments(routine.parameters);
  if (arguments.count < least || arguments.count > routine.parameters.size()) {
    return plainError(fmt::format("'{}' takes {}{}, and was given {}", routine.name,
                                  least < routine.parameters.size() ? fmt::format("{} to ", least) : "",
                                  plural(routine.parameters.size(), "argument"), arguments.count));
  }
  std::size_t i = 0;
  while (fits(arguments.values[i], routine.parameters[i].type, types)) ++i;
  const Type type = routine.parameters[i].type;
  return plainError(fmt::format("argument {} of '{}' must be {}, and was given {}", i + 1, routine.name,
                                describe(type, types), describeMisfit(arguments.values[i], type, types)));
}

bool argumentsFit(const Code& code, Arguments arguments) {
  const std::vector<Parameter>& parameters = code.routine->parameters;
  if (arguments.count < leastArguments(parameters) || arguments.count > parameters.size()) return false;
  for (std::size_t i = 0; i < arguments.count; ++i) {
    if (!fits(arguments.values[i], parameters[i].type, code.image->module().types)) return false;
  }
  return true;
}

const Extern* externCalledBefore(const Code& code, std::uint32_t pc) {
  const std::uint32_t offset = code.opcodeBefore(pc);
  if (offset == pc) return nullptr;
  const Instruction instruction = decode(&code.image->module().code[offset]);
  return instruction.opcode == Opcode::callHost ? &code.image->module().externs[instruction.operand] : nullptr;
}

Result<> checkResult(const Extern& callee, const TypeTable& types, const Value& result) {
  if (fits(result, callee.result, types)) return {};
  return plainError(fmt::format("'{}' must be resumed with {}, and was given {}", callee.name,
                                describe(callee.result, types), describeMisfit(result, callee.result, types)));
}

} // namespace

/// Writes arguments that fit to a window of zeros.
Result<> EngineCalls::passArguments(const Code& code, Arguments arguments, Cell* window) {
  const std::vector<Parameter>& parameters = code.routine->parameters;
  const ModuleTypes& types = code.image->types;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Type type = parameters[i].type;
    const bool isGiven = i < arguments.count;
    if (isGiven && !type.isCounted() && !type.isVector()) {
      *window = scalarFromValue(arguments.values[i], type);
    } else if (const Result<> made = isGiven
                                         ? fromValue(heap_, limits_, arguments.values[i], type, types, window)
                                         : makeLiteral(heap_, limits_, types, *parameters[i].fallback, type, window);
               !made) {
      return plainError(fmt::format("argument {} of '{}': {}", i + 1, code.routine->name, made.error().message));
    }
    window += type.width();
  }
  return {};
}

Result<> EngineCalls::checkCallable(const Code& function, Arguments arguments) const {
  const Routine& routine = *function.routine;
  if (function.proof->canSuspend) {
    return plainError(fmt::format(
        "'{}' can sleep or wait, so the engine cannot call it; make it a program and start it", routine.name));
  }
  if (function.hasReferences) {
    return plainError(fmt::format(
        "'{}' has a ref parameter, so the engine cannot call it; call a function that returns the changed value",
        routine.name));
  }
  if (!argumentsFit(function, arguments)) return explainArguments(function, arguments);
  std::uint32_t nesting = 0;
  for (const Turn* turn = turns_.innermost(); turn != nullptr; turn = turn->outer)
    nesting += turn->function.empty() ? 0U : 1U;
  if (nesting < limits_.callNesting) return {};
  return plainError(
      fmt::format("cannot call '{}': the callNesting limit of {} is reached", routine.name, limits_.callNesting));
}

Error EngineCalls::explainAbort(Turn& turn, Exit exit) {
  // The verifier cannot see which function a function value has, so only now does it show that one suspends.
  refuseSuspension(turn, exit);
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
    Exit exit = interpreter_.runTurn(turn);
    if (exit == Exit::region) exit = stepInRegion(turn);
    instance.carry = exit == Exit::preempted ? static_cast<std::int32_t>(std::max<std::int64_t>(turn.budget, 0)) : 0;
    left += turn.budget - instance.carry - slice - static_cast<std::int64_t>(turn.toll - tollBefore);
    turn.budget = left;
    if (exit != Exit::none && (exit != Exit::preempted || left <= 0)) return exit;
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

Checked<InstanceHandle> EngineCalls::start(const Result<std::uint32_t>& program, Arguments arguments, Entity owner) {
  Checked<InstanceHandle> started = program ? tryStart(*program, arguments) : program.error();
  if (started) lifecycle_.adoptNewest(owner.id);
  if (!started) log_.note(LogLevel::warning, "refused", started.error().message);
  return started;
}

Checked<InstanceHandle> EngineCalls::tryStart(std::uint32_t program, Arguments arguments) {
  const Code* code = library_.codeOf(program);
  if (code == nullptr) return plainError("cannot start: the handle is null, or its program is no longer loaded");
  if (!argumentsFit(*code, arguments)) return explainArguments(*code, arguments);
  Instance* instance = lifecycle_.start(program, *code);
  if (instance == nullptr) return plainError(lifecycle_.startFailure());
  if (const Result<> passed = passArguments(*code, arguments, instance->window); !passed) {
    lifecycle_.discardNewest();
    return passed.error();
  }
  return InstanceHandle{instance->id};
}

Result<Value> EngineCalls::call(std::string_view function, Arguments arguments,
                                const std::optional<HostType>& expected) {
  const Result<const Code*> code = library_.findFunction(function);
  if (!code) return code.error();
  const Type type = (*code)->routine->result;
  const ModuleTypes& types = (*code)->image->types;
  if (const auto unexpected = expected ? explainUnexpected(type, types.table(), *expected) : std::nullopt)
    return plainError(fmt::format("'{}' returns {}", function, *unexpected));
  std::int64_t spent = 0;
  const Result<Cells> result = call(**code, arguments, spent);
  if (!result) return result.error();
  Value value = toValue(result->data(), type, types);
  release(heap_, (*result)[0], type);
  return value;
}

Result<Cells> EngineCalls::call(const Code& function, Arguments arguments, std::int64_t& spent) {
  if (const Result<> callable = checkCallable(function, arguments); !callable) return callable.error();
  Instance instance{};
  instance.window = instance.cells;
  instance.state = InstanceState::ready;
  instance.program = library_.programs().indexOf(function.image->moduleName, "");
  instance.standAt(function, function.routine->start);
  if (const auto problem = growStack(heap_, limits_, instance, function.windowCells)) return plainError(*problem);
  const CallSite site{&function, &endOfCall};
  std::fill_n(instance.window, function.parameterCells, Cell{});
  openWindow(instance.window, site, function);

  Turn turn(turns_);
  turn.instance = &instance;
  turn.function = function.routine->name;
  const std::int64_t budget = limits_.callOpcodes == unlimited ? INT64_MAX / 4 : limits_.callOpcodes;
  turn.budget = budget - spent;
  Result<> outcome = passArguments(function, arguments, instance.window);
  const Exit exit = outcome ? runCall(turn, function) : Exit::aborted;
  spent = budget - turn.budget;
  if (exit == Exit::ended) {
    Cells result{};
    copyCells(instance.stackBase(), function.routine->result.width(), result.data());
    freeStack(heap_, instance);
    return result;
  }
  if (outcome) outcome = explainAbort(turn, exit);
  if (stacks_.isInRegion(instance)) {
    spent += unwinder_.finish(instance, {}, !turn.skipsCleanups, {}, turn.function).opcodes;
  } else {
    stacks_.takeApart(heap_, instance);
  }
  return outcome.error();
}

Result<Position> EngineCalls::findWaiting(Ticket ticket) const {
  const std::optional<Position> position = store_.find(ticket.instance);
  if (!position) return plainError("the ticket's script has ended, or its branch was cancelled");
  const Instance& instance = store_[*position];
  const Turn* turn = turns_.turnOf(instance);
  const bool waits = turn != nullptr ? turn->latent != nullptr && !turn->earlyResult && !turn->aborted
                                     : instance.state == InstanceState::latent;
  if (!waits || instance.key.bits != ticket.serial)
    return plainError("the ticket has been used, or its call was cancelled");
  return *position;
}

Result<> EngineCalls::fail(Ticket ticket, std::string_view message) {
  const Result<Position> position = findWaiting(ticket);
  if (!position) return position.error();
  endings_.failFromOutside(*position, message, false);
  return {};
}

Result<> EngineCalls::resume(Ticket ticket, const Value& result) {
  const Result<Position> position = findWaiting(ticket);
  if (!position) return position.error();
  Instance& instance = store_[*position];
  Turn* turn = turns_.turnOf(instance);
  if (turn != nullptr) {
    Result<> checked = checkResult(*turn->latent, stacks_.innermost(instance).code->image->module().types, result);
    if (checked) turn->earlyResult = result;
    return checked;
  }

  // Only a call without a result can be a routine's last opcode, and then the instance has since returned from it.
  const Activation activation = stacks_.innermost(instance);
  const Extern* callee = externCalledBefore(*activation.code, activation.pc);
  const Image& image = *activation.code->image;
  if (Result<> checked =
          checkResult(callee != nullptr ? *callee : Extern{"the latent call", {}, {}}, image.module().types, result);
      !checked)
    return checked;
  if (callee != nullptr && callee->result != Type::none) {
    const Type type = callee->result;
    Cells cells{};
    if (Result<> made = fromValue(heap_, limits_, result, type, image.types, cells.data()); !made) return made;
    if (image.retired) {
      Turn converting(turns_);
      converting.instance = &instance;
      interpreter_.surroundings().oldCode.passFromEngine(converting, image, *callee, cells[0]);
      if (converting.fault) return plainError(*converting.fault);
    }
    Cell* top =
        activation.window + activation.code->stackBase + image.verified.shape(activation.stack).depth - type.width();
    release(heap_, *top, type);
    copyCells(cells.data(), type.width(), top);
  }
  lifecycle_.wake(instance, *position, "by resume");
  return {};
}

Error explainOutOfRange(std::string_view name, const Value& value) {
  const std::string culprit = value.type().isList()        ? "a list with a number"
                              : value.type().isContainer() ? describe(value) + " with a number"
                                                           : toString(value) + ", a number";
  return plainError(fmt::format("'{}' gave {} outside the range of the C++ type asked for", name, culprit));
}

} // namespace pxd::detail
