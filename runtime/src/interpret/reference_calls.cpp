// The reference interpreter's opcodes that leave their routine: for a function, the engine or another instance.

#include "interpret/calls.hpp"
#include "interpret/opcode_run.hpp"
#include "modules/imports.hpp"

namespace pxd::detail {

bool leaveRoutine(Turn& turn, OldCode& oldCode, StackId stack, const Cell* result) {
  Instance& instance = *turn.instance;
  const Activation left{instance.code, instance.pc, instance.window, stack};
  const Code& callee = *left.code;
  const bool wasOld = instance.outdated && callee.image->retired;
  Activation caller = left;
  const bool hasCaller = moveToCaller(caller);
  handBack(turn, left, result);
  instance.window = caller.window;
  instance.standAt(*caller.code, caller.pc);
  if (hasCaller && callee.image != caller.code->image && (callee.image->retired || caller.code->image->retired))
    oldCode.passResult(turn, callee, caller.code->callBefore(caller.pc), left.window);
  if (hasCaller && wasOld) oldCode.updateOutdated(instance);
  if (hasCaller && instance.outdated && !turn.aborted) oldCode.catchUp(turn, OldCode::Moment::afterCrossing);
  return !hasCaller;
}

Exit Interpreter::OpcodeRun::leaveWithValue() {
  const Cell* result = popCells(topType().width());
  return leaveRoutine(turn_, around_.oldCode, image_.verified.shape(stack_).below, result) ? Exit::ended : outcome();
}

bool Interpreter::OpcodeRun::openCall(const CallSite& site, const Code& callee, std::uint32_t argumentCells) {
  const auto room = static_cast<std::size_t>(instance_.stackLimit() - instance_.window);
  if (std::size_t{site.windowOffset} + callee.windowCells > room && !growForCall(turn_, site, callee, argumentCells))
    return false;
  turn_.chargeWindow(callee.stackBase);
  instance_.window += site.windowOffset;
  openWindow(instance_.window, site, callee);
  instance_.standAt(callee, callee.routine->start);
  return true;
}

void Interpreter::OpcodeRun::call() {
  const CallSite& site = code_.callBefore(instance_.pc);
  const Code& callee = image_.retired ? around_.oldCode.targetOf(*site.callee) : *site.callee;
  openCall(site, callee, callee.parameterCells);
}

void Interpreter::OpcodeRun::callValue() {
  const CallSite& site = code_.callBefore(instance_.pc);
  const Type type = topType();
  const Cell function = top_[-1];
  const std::vector<TypeMember>& members = image_.module().types.membersOf(type);
  if (function.bits == 0) {
    turn_.fail("the function value that is called is none");
    dropOperands(members.size());
    std::fill_n(top_, members[0].type.width(), Cell{});
    return;
  }
  const Code& callee = codeOf(function);
  if (openCall(site, callee, static_cast<std::uint32_t>(top_ - 1 - instance_.window) - site.windowOffset)) {
    passCaptures(turn_, function, instance_.window);
    instance_.outdated = instance_.outdated || callee.image->retired;
    if (callee.image != &image_) around_.oldCode.passArguments(turn_, image_, type, callee, instance_.window);
  }
  release(turn_, function, type);
}

void Interpreter::OpcodeRun::callImport() {
  const Extern& import = image_.module().externs[instruction_.operand];
  const Result<const Code*> callee = findImport(around_.library, image_, instruction_.operand);
  if (!callee) {
    turn_.fail(callee.error().message);
    dropOperands(import.parameters.size());
    std::fill(top_, instance_.window + code_.stackBase + image_.verified.shape(code_.stackAt(instance_.pc)).depth,
              Cell{});
  } else if (openCall(code_.callBefore(instance_.pc), **callee, (*callee)->parameterCells) && image_.retired) {
    around_.oldCode.passToImport(turn_, image_, import, **callee, instance_.window);
  }
}

Exit Interpreter::OpcodeRun::callExtern() {
  const Extern& callee = image_.module().externs[instruction_.operand];
  const std::size_t count = callee.parameters.size();
  // A host function may call back into a script, so these cannot lie in the interpreter.
  std::array<std::uint32_t, 16> few{};
  std::vector<std::uint32_t> many(count > few.size() ? count : 0);
  std::uint32_t* cells = many.empty() ? few.data() : many.data();
  forOperands(count, [&](std::size_t index, std::uint32_t cell, Type /*type*/) { cells[index] = cell; });
  if (callee.latent && !turn_.canSuspend()) {
    turn_.failToSuspend("call a latent function");
  } else if (callee.latent) {
    instance_.key = {++around_.counters.lastTicket};
    turn_.latent = &callee;
  }
  if (image_.retired) around_.oldCode.passToEngine(turn_, image_, callee, top_ - widthOf(callee.parameters));
  Cells result{};
  if (!turn_.aborted)
    result =
        callHostWithTypes(turn_, *image_.hosts[instruction_.operand], callee, image_.types, instance_.window, cells);
  dropOperands(count);
  const std::optional<Value> early = std::exchange(turn_.earlyResult, std::nullopt);
  // It has been stopped from inside the function.
  const bool isStopped = std::exchange(turn_.isFailedElsewhere, false) || (turn_.aborted && !turn_.fault);
  if (std::exchange(turn_.latent, nullptr) != nullptr && isStopped && !early)
    tellOfCancel(*image_.hosts[instruction_.operand], ticketOf(turn_));
  // A latent call leaves a zero, which `resume` replaces.
  if (early && callee.result != Type::none) {
    const Result<> made = fromValue(turn_.heap, turn_.limits, *early, callee.result, image_.types, result.data());
    if (!made) turn_.fail(made.error().message);
    turn_.toll += tolls::converting(weightOf(result[0], callee.result));
  }
  copyCells(result.data(), callee.result.width(), top_);
  if (image_.retired && callee.result != Type::none && (early || !callee.latent))
    around_.oldCode.passFromEngine(turn_, image_, callee, *top_);
  if (turn_.aborted || !callee.latent) return outcome();
  return early ? suspend(Exit::sleep, {}) : Exit::latent;
}

void Interpreter::OpcodeRun::emit() {
  const std::uint32_t count = instruction_.operand;
  std::vector<EventArgument>& arguments = interpreter_.eventArguments_;
  arguments.resize(count);
  forOperands(count, [&](std::size_t index, std::uint32_t cell, Type type) {
    arguments[index] = {instance_.window + cell, type, &image_};
  });
  const Cell* name = (count == 0 ? top_ : arguments[0].cells) - 1;
  const std::string_view event = textOf(*name);
  const bool sends = instruction_.opcode == Opcode::send;
  turn_.chargeBytes(event.size());
  if (!turn_.aborted) around_.events.emit(turn_, sends ? std::optional(name[-1].bits) : std::nullopt, event, arguments);
  dropOperands(count + (sends ? 2 : 1));
}

void Interpreter::OpcodeRun::spawn() {
  const SpawnTarget target = image_.spawns[instruction_.operand];
  const Code& own = image_.routines[target.routine];
  const Code& code = image_.retired ? around_.oldCode.targetOf(own) : own;
  const std::uint32_t owners = instruction_.opcode == Opcode::spawnFor ? 1 : 0;
  Instance* child = owners > 0 ? around_.tasks.spawnFor(turn_, target.program, code, top_[-1].bits)
                               : around_.tasks.spawn(turn_, target.program, code);
  if (child == nullptr) {
    replace(own.parameterCount + owners, {});
    return;
  }
  popCells(owners);
  std::copy_n(popCells(own.parameterCells), own.parameterCells, child->window);
  push({child->id});
}

Exit Interpreter::OpcodeRun::join(Cell task) {
  if (task.bits == turn_.handle().id) turn_.fail("a script cannot join itself: it would wait forever");
  return !turn_.aborted && around_.tasks.isAlive({task.bits}) ? suspend(Exit::join, task) : outcome();
}

bool Interpreter::leaveEnds(Turn& turn) {
  const Instance& instance = *turn.instance;
  while (instance.pc == instance.code->routine->end) {
    if (leaveRoutine(turn, around_.oldCode, instance.code->proof->stackAtEnd, nullptr)) return true;
    turn.budget -= turn.takeExtra();
  }
  return false;
}

} // namespace pxd::detail
