// The reference interpreter: one opcode of the file's bytecode at a time. It is written to be read, and it is the
// oracle that the fast path is tested against. The verifier has proved every type, so nothing here checks one.

#include "host/bindings.hpp"
#include "interpret/interpreter.hpp"
#include "interpret/lists.hpp"
#include "interpret/strings.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail {
namespace {

/// Ends the innermost activation, whose operands are `stack`. Says whether that finished the instance.
bool leave(Turn& turn, OldCode& oldCode, StackId stack, std::optional<Cell> result) {
  Instance& instance = *turn.instance;
  Activation activation{instance.code, instance.pc, instance.window, stack};
  closeWindow(turn, activation);
  const bool wasOld = instance.outdated && activation.code->image->retired;
  const bool hasCaller = moveToCaller(activation);
  Cell* const returned = instance.window;
  const Code& callee = *instance.code;
  if (result) *returned = *result;
  instance.window = activation.window;
  instance.standAt(*activation.code, activation.pc);
  if (result && hasCaller && callee.image != activation.code->image)
    oldCode.passResult(turn, callee, *activation.code->callBefore(activation.pc).callee, *returned);
  if (hasCaller && wasOld) oldCode.updateOutdated(instance);
  if (hasCaller && instance.outdated && !turn.aborted) oldCode.catchUp(turn, OldCode::Moment::afterCrossing);
  return !hasCaller;
}

} // namespace

/// The running of one opcode.
class Interpreter::OpcodeRun {
public:
  OpcodeRun(Interpreter& interpreter, Turn& turn)
      : interpreter_(interpreter), around_(interpreter.around_), turn_(turn), instance_(*turn.instance),
        code_(*instance_.code), image_(*code_.image), instruction_(decode(&image_.module().code[instance_.pc])),
        stack_(code_.stackAt(instance_.pc)),
        top_(instance_.window + code_.stackBase + image_.verified.shape(stack_).depth) {
    instance_.pc += encodedSize(instruction_);
  }

  Exit run() {
    const Opcode opcode = instruction_.opcode;
    const std::uint32_t operand = instruction_.operand;
    const bool namesGlobal = instruction_.global || info(opcode).operand == Operand::global;
    if (image_.retired && namesGlobal && around_.oldCode.useGlobal(turn_, image_, instruction_, top_)) return outcome();
    // clang-format off
    switch (opcode) {
    // Values and variables
    case Opcode::nop: break;
    case Opcode::iconst0: pushInt(0); break;
    case Opcode::iconst1: pushInt(1); break;
    case Opcode::iconst2: pushInt(2); break;
    case Opcode::iconst3: pushInt(3); break;
    case Opcode::iconst4: pushInt(4); break;
    case Opcode::iconst5: pushInt(5); break;
    case Opcode::ldcInt:
    case Opcode::ldcFloat: push(image_.constants[operand]); break;
    case Opcode::ldcString: push(retain(image_.constants[operand])); break;
    case Opcode::zero: push({}); break;
    case Opcode::dup: push(retain(top_[-1], topType())); break;
    case Opcode::pop: drop(topType()); break;
    case Opcode::iload:
    case Opcode::aload:
    case Opcode::load: push(retain(variable(), instruction_.type)); break;
    case Opcode::istore:
    case Opcode::astore:
    case Opcode::store: release(turn_, std::exchange(variable(), pop()), instruction_.type); break;
    case Opcode::iinc: variable() = Cell::ofInt(computeInt(Opcode::iadd, variable().asInt(), instruction_.amount)); break;
    case Opcode::gload: push(retain(image_.globals[operand]->cell, image_.globals[operand]->type)); break;
    case Opcode::gstore: storeGlobal(*image_.globals[operand]); break;

    // Numbers
    case Opcode::iadd: case Opcode::isub: case Opcode::imul: case Opcode::idiv: case Opcode::irem: case Opcode::iand:
    case Opcode::ior: case Opcode::ixor: case Opcode::ishl: case Opcode::ishr: case Opcode::imin:
    case Opcode::imax: intArithmetic(); break;
    case Opcode::ineg: case Opcode::inot:
    case Opcode::iabs: pushInt(computeInt(opcode, pop().asInt())); break;
    case Opcode::fadd: case Opcode::fsub: case Opcode::fmul: case Opcode::fdiv: case Opcode::frem: case Opcode::fmin:
    case Opcode::fmax:
    case Opcode::fatan2: floatArithmetic(); break;
    case Opcode::fneg: case Opcode::fabs: case Opcode::ffloor: case Opcode::fceil: case Opcode::fround:
    case Opcode::fsqrt: case Opcode::fsin:
    case Opcode::fcos: pushFloat(computeFloat(opcode, pop().asFloat())); break;
    case Opcode::intToFloat: pushFloat(pop().asInt()); break;
    case Opcode::floatToInt: pushInt(floatToInt(pop().asFloat())); break;
    case Opcode::irandom: top_[-2] = randomInt(turn_, around_.counters, top_[-2].asInt(), top_[-1].asInt()); break;
    case Opcode::frandom: pushFloat(static_cast<double>(around_.counters.nextRandom() >> 11) * 0x1p-53); break;
    case Opcode::time: pushFloat(static_cast<double>(around_.scheduler.now()) / 1e6); break;

    // Jumps and calls
    case Opcode::jump: jumpIf(true); break;
    case Opcode::ifeq: jumpIf(pop().asInt() == 0); break;
    case Opcode::ifne: jumpIf(pop().asInt() != 0); break;
    case Opcode::ifIcmpeq: case Opcode::ifIcmpne: case Opcode::ifIcmplt: case Opcode::ifIcmple: case Opcode::ifIcmpgt:
    case Opcode::ifIcmpge: jumpIf(compare(opcode, top_[-2].asInt(), top_[-1].asInt())); break;
    case Opcode::ifFcmpeq: case Opcode::ifFcmpne: case Opcode::ifFcmplt: case Opcode::ifFcmple: case Opcode::ifFcmpgt:
    case Opcode::ifFcmpge: case Opcode::ifFcmpnlt: case Opcode::ifFcmpnle: case Opcode::ifFcmpngt:
    case Opcode::ifFcmpnge: jumpIf(compare(opcode, top_[-2].asFloat(), top_[-1].asFloat())); break;
    case Opcode::ifAcmpeq:
    case Opcode::ifEqual: jumpIf(takeAndCompare(turn_, top_[-2], top_[-1], topType())); break;
    case Opcode::ifAcmpne:
    case Opcode::ifUnequal: jumpIf(!takeAndCompare(turn_, top_[-2], top_[-1], topType())); break;
    case Opcode::call: call(); break;
    case Opcode::returnVoid: return leave(turn_, around_.oldCode, stack_, std::nullopt) ? Exit::ended : Exit::none;
    case Opcode::ireturn:
    case Opcode::areturn:
    case Opcode::returnValue: return leave(turn_, around_.oldCode, image_.verified.shape(stack_).below, top_[-1]) ? Exit::ended : outcome();

    // Strings
    case Opcode::intToString: concat(1); break;
    case Opcode::aadd: concat(2); break;
    case Opcode::concat: concat(operand); break;
    case Opcode::boolToString: push(showAsText(turn_, pop(), Type::boolean)); break;
    case Opcode::toString: replace(1, showAsText(turn_, top_[-1], instruction_.type)); break;
    case Opcode::stringToInt: replace(1, Cell::ofInt(parseAsInt(turn_, textOf(top_[-1])))); break;
    case Opcode::stringToFloat: replace(1, Cell::ofFloat(parseAsFloat(turn_, textOf(top_[-1])))); break;
    case Opcode::strLength: replace(1, Cell::ofInt(lengthOfText(turn_, textOf(top_[-1])))); break;
    case Opcode::strFind: replace(2, Cell::ofInt(findText(turn_, textOf(top_[-2]), textOf(top_[-1])))); break;
    case Opcode::strSubstring: replace(3, substring(turn_, textOf(top_[-3]), top_[-2].asInt(), top_[-1].asInt())); break;

    // Lists
    case Opcode::listNew: push(newList(turn_, instruction_.type, popMany(operand))); break;
    case Opcode::listLength: replace(1, {sizeOf(top_[-1])}); break;
    case Opcode::listGet: top_[-2] = takeItem(turn_, top_[-2], top_[-1].asInt(), secondType()); break;
    case Opcode::listContains: top_[-2] = {listContains(turn_, top_[-2], top_[-1], secondType()) ? 1U : 0U}; break;
    case Opcode::listJoin: top_[-2] = joinLists(turn_, top_[-2], top_[-1], topType()); break;
    case Opcode::listPush:
    case Opcode::listPop:
    case Opcode::listInsert:
    case Opcode::listRemove:
    case Opcode::set:
    case Opcode::update: changePlace(); break;

    // The engine
    case Opcode::setintMdl: around_.effects.setInt(turn_, Target::model, top_ - 3); break;
    case Opcode::setintParticle: around_.effects.setInt(turn_, Target::particle, top_ - 3); break;
    case Opcode::setintPly: around_.effects.setInt(turn_, Target::player, top_ - 3); break;
    case Opcode::setintLight: around_.effects.setInt(turn_, Target::light, top_ - 3); break;
    case Opcode::setintCam: around_.effects.setInt(turn_, Target::camera, top_ - 3); break;
    case Opcode::print: around_.effects.print(turn_, pop()); break;
    case Opcode::callHost: return callExtern();

    // Time and other instances
    case Opcode::sleep: return suspend(Exit::sleep, pop());
    case Opcode::sleepTrig: return Exit::park;
    case Opcode::wait: turn_.chargeBytes(sizeOf(top_[-1])); return suspend(Exit::wait, pop());
    case Opcode::emit: emit(); break;
    case Opcode::spawn: spawn(); break;
    case Opcode::taskStop: around_.tasks.stop(turn_, {pop().bits}); break;
    case Opcode::taskRunning: pushInt(around_.tasks.isAlive({pop().bits}) ? 1 : 0); break;
    case Opcode::taskJoin: return join(pop());
    }
    // clang-format on
    return outcome();
  }

private:
  Exit outcome() const { return turn_.aborted ? Exit::aborted : Exit::none; }

  void push(Cell value) { *top_++ = value; }
  void pushInt(std::int32_t value) { push(Cell::ofInt(value)); }
  void pushFloat(double value) { push(Cell::ofFloat(value)); }
  Cell pop() { return *--top_; }
  std::span<Cell> popMany(std::size_t count) { return {top_ -= count, count}; }
  void storeGlobal(GlobalSlot& slot) {
    turn_.payForRelease(release(turn_.heap, std::exchange(slot.cell, pop()), slot.type));
  }
  void drop(Type type) { release(turn_, pop(), type); }

  /// Types of the stack as it was before this opcode.
  Type topType() const { return image_.verified.shape(stack_).top; }
  Type secondType() const { return image_.verified.shape(image_.verified.shape(stack_).below).top; }
  /// Calls `visit(index, type)` for the top `count` values, where index 0 is the deepest of them.
  template <class Visit> void forOperands(std::size_t count, Visit visit) const {
    for (StackId stack = stack_; count > 0; stack = image_.verified.shape(stack).below)
      visit(--count, image_.verified.shape(stack).top);
  }

  void dropOperands(std::size_t count) {
    forOperands(count, [&](std::size_t /*index*/, Type type) { drop(type); });
  }
  void replace(std::size_t operands, Cell result) {
    dropOperands(operands);
    push(result);
  }

  Cell& variable() const {
    return instruction_.global ? image_.globals[instruction_.operand]->cell
                               : instance_.window[code_.cellOf(instruction_)];
  }

  void jumpIf(bool taken) {
    if (taken) instance_.pc = instruction_.operand;
  }

  void intArithmetic() {
    const std::int32_t b = pop().asInt();
    const std::int32_t a = pop().asInt();
    const bool byZero = b == 0 && dividesInts(instruction_.opcode);
    if (byZero) turn_.fail("division by zero");
    pushInt(byZero ? 0 : computeInt(instruction_.opcode, a, b));
  }

  void floatArithmetic() {
    const double b = pop().asFloat();
    const double a = pop().asFloat();
    pushFloat(computeFloat(instruction_.opcode, a, b));
  }

  void call() {
    const CallSite& site = code_.callBefore(instance_.pc);
    const Code& callee = image_.retired ? around_.oldCode.targetOf(*site.callee) : *site.callee;
    const auto room = static_cast<std::size_t>(instance_.stackLimit() - instance_.window);
    if (std::size_t{site.windowOffset} + callee.windowCells > room && !growForCall(turn_, site, callee)) return;
    turn_.chargeWindow(callee.stackBase);
    instance_.window += site.windowOffset;
    openWindow(instance_.window, site, callee);
    instance_.standAt(callee, callee.routine->start);
  }

  void concat(std::uint32_t count) {
    std::vector<TextPart>& parts = interpreter_.textParts_;
    parts.resize(count);
    forOperands(count, [&](std::size_t index, Type type) {
      parts[index] = {type == Type::string ? TextPart::owned
                      : type == Type::real ? TextPart::real
                                           : TextPart::integer,
                      static_cast<std::uint32_t>(index)};
    });
    push(concatenate(turn_, popMany(count).data(), parts));
  }

  void changePlace() {
    const Opcode opcode = instruction_.opcode;
    const Cell value = opcode == Opcode::listPop || opcode == Opcode::listRemove ? Cell{} : pop();
    std::optional<std::int32_t> index;
    if (opcode == Opcode::listInsert || opcode == Opcode::listRemove) index = pop().asInt();
    Place place(turn_, variable(), instruction_.type.erased(), popMany(instruction_.indices));
    switch (opcode) {
    case Opcode::set: place.set(value); break;
    case Opcode::update: push(place.update(instruction_.combine, value)); break;
    case Opcode::listPush:
    case Opcode::listInsert: place.insert(index, value); break;
    default: push(place.remove(index)); break;
    }
  }

  Exit suspend(Exit exit, Cell key) {
    instance_.key = key;
    return exit;
  }

  Exit callExtern() {
    static constexpr auto inOrder = [] {
      std::array<std::uint32_t, maxOperands> cells{};
      for (std::uint32_t i = 0; i < maxOperands; ++i) cells.at(i) = i;
      return cells;
    }();
    const Extern& callee = image_.module().externs[instruction_.operand];
    const std::size_t count = callee.parameters.size();
    if (callee.latent) {
      instance_.key = {++around_.counters.lastTicket};
      turn_.latent = &callee;
    }
    if (image_.retired) around_.oldCode.passToEngine(turn_, image_, callee, top_ - count);
    const Cell result =
        turn_.aborted ? Cell{} : callHost(turn_, *image_.hosts[instruction_.operand], top_ - count, inOrder.data());
    dropOperands(count);
    const std::optional<Value> early = std::exchange(turn_.earlyResult, std::nullopt);
    turn_.latent = nullptr;
    // A latent call leaves a zero, which `resume` replaces.
    if (callee.result != Type::none) push(early ? convertResult(*early, callee.result) : result);
    if (image_.retired && callee.result != Type::none && (early || !callee.latent))
      around_.oldCode.passFromEngine(turn_, image_, callee, top_[-1]);
    if (turn_.aborted || !callee.latent) return outcome();
    return early ? suspend(Exit::sleep, {}) : Exit::latent;
  }

  Cell convertResult(const Value& value, Type type) {
    const Result<Cell> cell = fromValue(turn_.heap, turn_.limits, value, type);
    if (!cell) turn_.fail(cell.error().message);
    if (cell && type.isCounted()) turn_.toll += tolls::converting(weightOf(*cell, type));
    return cell ? *cell : Cell{};
  }

  void emit() {
    const std::uint32_t count = instruction_.operand;
    std::vector<EventArgument>& arguments = interpreter_.eventArguments_;
    arguments.resize(count);
    forOperands(count, [&](std::size_t index, Type type) { arguments[index] = {(top_ - count)[index], type}; });
    const std::string_view event = textOf(*(top_ - count - 1));
    turn_.chargeBytes(event.size());
    if (image_.retired) {
      around_.oldCode.passToListeners(turn_, image_, event, arguments, top_ - count);
      for (std::size_t i = 0; i < count; ++i) arguments[i].cell = (top_ - count)[i];
    }
    around_.events.emit(turn_, event, arguments);
    dropOperands(count + 1);
  }

  void spawn() {
    const SpawnTarget target = image_.spawns[instruction_.operand];
    const Code& own = image_.routines[target.routine];
    const std::size_t count = own.parameterCount;
    Instance* child = around_.tasks.spawn(turn_, target.program, image_.retired ? around_.oldCode.targetOf(own) : own);
    if (child == nullptr) {
      replace(count, {});
      return;
    }
    std::copy_n(popMany(count).data(), count, child->window);
    push({child->id});
  }

  Exit join(Cell task) {
    if (task.bits == instance_.id) turn_.fail("a script cannot join itself: it would wait forever");
    return !turn_.aborted && around_.tasks.isAlive({task.bits}) ? suspend(Exit::join, task) : outcome();
  }

  Interpreter& interpreter_;
  const Surroundings& around_;
  Turn& turn_;
  Instance& instance_;
  const Code& code_;
  const Image& image_;
  const Instruction instruction_;
  const StackId stack_;
  Cell* top_;
};

Exit Interpreter::runOpcode(Turn& turn) {
  Instance& instance = *turn.instance;
  if (!instance.outdated) return OpcodeRun(*this, turn).run();
  const auto opcode = static_cast<Opcode>(instance.code->image->module().code[instance.pc]);
  const Exit exit = OpcodeRun(*this, turn).run();
  if (isCrossing(opcode) && opcode != Opcode::call && !turn.aborted)
    around_.oldCode.catchUp(turn,
                            exit == Exit::latent ? OldCode::Moment::awaitingResult : OldCode::Moment::afterCrossing);
  return exit;
}

bool Interpreter::leaveEnds(Turn& turn) {
  const Instance& instance = *turn.instance;
  while (instance.pc == instance.code->routine->end) {
    if (leave(turn, around_.oldCode, instance.code->proof->stackAtEnd, std::nullopt)) return true;
    turn.budget -= turn.takeExtra();
  }
  return false;
}

} // namespace pxd::detail
