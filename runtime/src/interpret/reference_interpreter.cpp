// What each opcode does, in the reference interpreter.

#include "interpret/compounds.hpp"
#include "interpret/list_library.hpp"
#include "interpret/lists.hpp"
#include "interpret/opcode_run.hpp"
#include "interpret/place.hpp"
#include "interpret/place_work.hpp"
#include "interpret/strings.hpp"
#include "interpret/text_library.hpp"
#include "interpret/vectors.hpp"

#include <fmt/core.h>

namespace pxd::detail {

Exit Interpreter::OpcodeRun::run() {
  const Opcode opcode = instruction_.opcode;
  const std::uint32_t operand = instruction_.operand;
  const Type type = instruction_.type;
  const ModuleTypes& types = image_.types;
  if (image_.retired && useNewerGlobal()) return outcome();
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
  case Opcode::zero: std::fill_n(top_, type.width(), Cell{}); break;
  case Opcode::dup: pushCopy(top_ - topType().width(), topType()); break;
  case Opcode::pop: drop(topType()); break;
  case Opcode::iload:
  case Opcode::aload:
  case Opcode::load: pushCopy(variable(), type); break;
  case Opcode::take: take(); break;
  case Opcode::istore:
  case Opcode::astore:
  case Opcode::store: turn_.toll += popInto(variable(), type); break;
  case Opcode::iinc: *variable() = Cell::ofInt(computeInt(Opcode::iadd, variable()->asInt(), instruction_.amount)); break;
  case Opcode::gload: pushCopy(global(), globalType()); break;
  case Opcode::gstore: turn_.payForRelease(popInto(global(), globalType())); break;

  // Numbers
  case Opcode::iadd: case Opcode::isub: case Opcode::imul: case Opcode::idiv: case Opcode::irem: case Opcode::iand:
  case Opcode::ior: case Opcode::ixor: case Opcode::ishl: case Opcode::ishr: case Opcode::imin:
  case Opcode::imax: intArithmetic(); break;
  case Opcode::ineg: case Opcode::inot: case Opcode::isign:
  case Opcode::iabs: pushInt(computeInt(opcode, pop().asInt())); break;
  case Opcode::fadd: case Opcode::fsub: case Opcode::fmul: case Opcode::fdiv: case Opcode::frem: case Opcode::fmin:
  case Opcode::fmax: case Opcode::fpow:
  case Opcode::fatan2: floatArithmetic(); break;
  case Opcode::fneg: case Opcode::fabs: case Opcode::ffloor: case Opcode::fceil: case Opcode::fround:
  case Opcode::fsqrt: case Opcode::fsign: case Opcode::fexp: case Opcode::flog: case Opcode::ftan: case Opcode::fasin:
  case Opcode::facos: case Opcode::fatan: case Opcode::fsin:
  case Opcode::fcos: pushFloat(computeFloat(opcode, pop().asFloat())); break;
  case Opcode::flerp: calculateInPlace(opcode, 1, top_ - 3); break;
  case Opcode::intToFloat: pushFloat(pop().asInt()); break;
  case Opcode::floatToInt: pushInt(floatToInt(pop().asFloat())); break;
  case Opcode::irandom: top_[-2] = randomInt(turn_, around_.counters, top_[-2].asInt(), top_[-1].asInt()); break;
  case Opcode::frandom: pushFloat(static_cast<double>(around_.counters.nextRandom() >> 11) * 0x1p-53); break;
  case Opcode::time: pushFloat(static_cast<double>(now()) / 1e6); break;
  case Opcode::deltaTime: pushFloat(interpreter_.frameSeconds_ * timeScale()); break;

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
  case Opcode::ifEqual: jumpIf(areEqual()); break;
  case Opcode::ifAcmpne:
  case Opcode::ifUnequal: jumpIf(!areEqual()); break;
  case Opcode::call: call(); break;
  case Opcode::callValue: callValue(); break;
  case Opcode::callImport: callImport(); break;
  case Opcode::returnVoid: return leaveRoutine(turn_, around_.oldCode, stack_, nullptr) ? Exit::ended : outcome();
  case Opcode::ireturn:
  case Opcode::areturn:
  case Opcode::returnValue: return leaveWithValue();

  // Strings
  case Opcode::intToString: concat(1); break;
  case Opcode::aadd: concat(2); break;
  case Opcode::concat: concat(operand); break;
  case Opcode::boolToString: push(showAsText(turn_, popCells(1), Type::boolean, types)); break;
  case Opcode::toString: replace(1, showAsText(turn_, top_ - type.width(), type, types)); break;
  case Opcode::stringToInt: replace(1, Cell::ofInt(parseAsInt(turn_, textOf(top_[-1])))); break;
  case Opcode::stringToFloat: replace(1, Cell::ofFloat(parseAsFloat(turn_, textOf(top_[-1])))); break;
  case Opcode::strLength: replace(1, Cell::ofInt(lengthOfText(turn_, textOf(top_[-1])))); break;
  case Opcode::strFind: replace(2, Cell::ofInt(findText(turn_, textOf(top_[-2]), textOf(top_[-1])))); break;
  case Opcode::strSubstring: replace(3, substring(turn_, textOf(top_[-3]), top_[-2].asInt(), top_[-1].asInt())); break;
  case Opcode::strCompare: replace(2, Cell::ofInt(compareText(turn_, top_[-2], top_[-1]))); break;
  case Opcode::strStarts: replace(2, Cell::ofInt(startsWithText(turn_, top_[-2], top_[-1]) ? 1 : 0)); break;
  case Opcode::strEnds: replace(2, Cell::ofInt(endsWithText(turn_, top_[-2], top_[-1]) ? 1 : 0)); break;
  case Opcode::strTrim: replace(1, trimText(turn_, top_[-1])); break;
  case Opcode::strUpper: replace(1, upperText(turn_, top_[-1])); break;
  case Opcode::strLower: replace(1, lowerText(turn_, top_[-1])); break;
  case Opcode::strReplace: replace(3, replaceText(turn_, top_[-3], top_[-2], top_[-1])); break;
  case Opcode::strSplit: replace(2, splitText(turn_, top_[-2], top_[-1])); break;
  case Opcode::strJoin: replace(2, joinText(turn_, top_[-2], top_[-1])); break;
  case Opcode::format: replace(1, formatValue(turn_, textOf(image_.constants[operand]), top_[-1], topType())); break;

  // Lists
  case Opcode::listNew: push(newList(turn_, type, {popCells(std::size_t{operand} * strideOf(type)), std::size_t{operand} * strideOf(type)})); break;
  case Opcode::listLength: replace(1, {sizeOf(top_[-1])}); break;
  case Opcode::listContains: popCells(1 + topType().width()); pushInt(listContains(turn_, *top_, top_ + 1, secondType()) ? 1 : 0); break;
  case Opcode::listFind: replace(2, Cell::ofInt(findItem(turn_, *(top_ - topType().width() - 1), top_ - topType().width(), secondType()))); break;
  case Opcode::listSlice: replace(3, sliceList(turn_, top_[-3], typeAfter(), top_[-2].asInt(), top_[-1].asInt())); break;
  case Opcode::listJoin: top_[-2] = joinLists(turn_, top_[-2], top_[-1], topType()); break;

  // Vectors, structs, maps and function values
  case Opcode::vecNew: break;
  case Opcode::vecSplat: case Opcode::vadd: case Opcode::vsub: case Opcode::vmul: case Opcode::vdiv: case Opcode::vneg:
  case Opcode::vdot: case Opcode::vcross: case Opcode::vlength: case Opcode::vdistance: case Opcode::vnormalize:
  case Opcode::vlerp: calculate(); break;
  case Opcode::structNew: push(newStruct(turn_, types.shapeOf(type), popCells(types.shapeOf(type).cells))); break;
  case Opcode::structFirst: push(firstStruct(turn_, types, type)); break;
  case Opcode::mapNew: makeMap(); break;
  case Opcode::mapLength: replace(1, {sizeOf(top_[-1])}); break;
  case Opcode::mapKeys:
  case Opcode::mapValues: replace(1, listEntries(turn_, top_[-1], typeAfter(), opcode == Opcode::mapKeys)); break;
  case Opcode::functionNew: makeFunction(); break;

  // Places, and values inside one on the stack
  case Opcode::get: case Opcode::set: case Opcode::update: case Opcode::getField: case Opcode::listGet:
  case Opcode::listPush: case Opcode::listPop: case Opcode::listInsert: case Opcode::listRemove: case Opcode::listSort:
  case Opcode::listSortBy: case Opcode::listReverse: case Opcode::listShuffle: case Opcode::mapGet:
  case Opcode::mapGetOr: case Opcode::mapContains:
  case Opcode::mapRemove: planPlace(); runPlace(turn_, around_.counters, interpreter_.placeSite_, instance_.window); break;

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
  case Opcode::clock: pushFloat(static_cast<double>(now())); break;
  case Opcode::every: return every();
  case Opcode::send:
  case Opcode::emit: emit(); break;
  case Opcode::spawnFor:
  case Opcode::spawn: spawn(); break;
  case Opcode::owner: push({turn_.turns.strands().entityOf(instance_)}); break;
  case Opcode::taskStop: around_.stopping.stop(turn_, {pop().bits}); break;
  case Opcode::taskRunning: pushInt(around_.tasks.isAlive({pop().bits}) ? 1 : 0); break;
  case Opcode::taskJoin: return join(pop());

  // Regions. Where an instance stands is all that a `block` or a `defer` has to leave behind.
  case Opcode::block: case Opcode::defer: case Opcode::fork:
  case Opcode::await: break;
  case Opcode::hear: return sizeOf(*variable()) == 0 ? suspend(Exit::listen, {}) : outcome();
  case Opcode::heard: push(Place(turn_, variable(), type.erased()).remove(0)[0]); break;
  case Opcode::deferEnd: case Opcode::atomic: case Opcode::leave: case Opcode::race: case Opcode::sync:
  case Opcode::branch: case Opcode::branchEnd: case Opcode::escape: case Opcode::listen:
  case Opcode::listenOnce: instance_.pc -= encodedSize(instruction_); return Exit::region;
  }
  // clang-format on
  return outcome();
}

std::int64_t Interpreter::OpcodeRun::now() const {
  const Clock* clock = around_.tasks.clockOf(instance_);
  return clock != nullptr ? clock->read(around_.scheduler.now()) : around_.scheduler.now();
}

double Interpreter::OpcodeRun::timeScale() const {
  const Clock* clock = around_.tasks.clockOf(instance_);
  return clock != nullptr ? static_cast<double>(clock->rate) / Clock::unit : 1;
}

Exit Interpreter::OpcodeRun::every() {
  const std::int32_t period = pop().asInt();
  if (period <= 0)
    turn_.fail(fmt::format("'every' needs at least 1 ms, not {}; for each frame, loop over 'sleep(0)'", period));
  const double due = variable()->asFloat() + period * 1000.0;
  *variable() = Cell::ofFloat(due);
  if (turn_.aborted || !(due >= static_cast<double>(now() + 1))) return outcome();
  return suspend(Exit::sleepUntil,
                 {static_cast<std::uint64_t>(std::min(due, static_cast<double>(now() + longestSleep)))});
}

void Interpreter::OpcodeRun::take() {
  copyCells(variable(), instruction_.type.width(), top_);
  std::fill_n(variable(), instruction_.type.width(), Cell{});
}

void Interpreter::OpcodeRun::intArithmetic() {
  const std::int32_t b = pop().asInt();
  const std::int32_t a = pop().asInt();
  const bool byZero = b == 0 && dividesInts(instruction_.opcode);
  if (byZero) turn_.fail("division by zero");
  pushInt(byZero ? 0 : computeInt(instruction_.opcode, a, b));
}

void Interpreter::OpcodeRun::floatArithmetic() {
  const double b = pop().asFloat();
  const double a = pop().asFloat();
  pushFloat(computeFloat(instruction_.opcode, a, b));
}

/// For an opcode on vectors, whose result lies where its first operand did.
void Interpreter::OpcodeRun::calculate() {
  const Opcode opcode = instruction_.opcode;
  const Type vector = opcode == Opcode::vecSplat ? instruction_.type
                      : opcode == Opcode::vlerp  ? secondType()
                                                 : topType();
  const std::uint32_t depth = image_.verified.shape(code_.stackAt(instance_.pc)).depth;
  calculateInPlace(opcode, vector.width(), instance_.window + code_.stackBase + depth - typeAfter().width());
}

bool Interpreter::OpcodeRun::areEqual() {
  return takeAndCompare(turn_, popCells(std::size_t{2} * topType().width()), topType());
}

void Interpreter::OpcodeRun::concat(std::uint32_t count) {
  std::vector<TextPart>& parts = interpreter_.textParts_;
  parts.resize(count);
  forOperands(count, [&](std::size_t index, std::uint32_t cell, Type type) {
    parts[index] = {type == Type::string ? TextPart::owned
                    : type == Type::real ? TextPart::real
                                         : TextPart::integer,
                    cell};
  });
  popCells(count);
  push(concatenate(turn_, instance_.window, parts));
}

/// A global that is loaded or stored counts as a place with no steps.
void Interpreter::OpcodeRun::planPlace() {
  Instruction place = instruction_;
  if (info(place.opcode).operand == Operand::global) {
    place = {place.opcode == Opcode::gload ? Opcode::get : Opcode::set,
             image_.module().globals[place.operand].type,
             0,
             true,
             Opcode::nop,
             place.operand};
  }
  std::vector<PlaceOperand>& operands = interpreter_.placeOperands_;
  operands.resize(countOperands(place));
  forOperands(operands.size(), [&](std::size_t index, std::uint32_t cell, Type type) {
    operands[index] = {cell, type, type.isCounted()};
  });
  detail::planPlace(interpreter_.placeSite_, code_, place, operands,
                    operands.empty() ? static_cast<std::uint32_t>(top_ - instance_.window) : operands[0].cell);
}

bool Interpreter::OpcodeRun::useNewerGlobal() {
  if (!instruction_.global && info(instruction_.opcode).operand != Operand::global) return false;
  planPlace();
  return around_.oldCode.useGlobal(turn_, image_, instruction_.operand, interpreter_.placeSite_, instance_.window);
}

void Interpreter::OpcodeRun::makeMap() {
  const std::size_t pairCells = 1 + image_.module().types.valueOf(instruction_.type).width();
  push(
      newMap(turn_, image_.types, instruction_.type, popCells(instruction_.operand * pairCells), instruction_.operand));
}

void Interpreter::OpcodeRun::makeFunction() {
  const std::uint32_t routine = image_.verified.proof().callees[instruction_.operand];
  const Cell* captures = popCells(image_.types.closureShape(routine, instruction_.type).cells - 1);
  push(newFunction(turn_, image_.types, routine, instruction_.type, captures));
}

Exit Interpreter::runOpcode(Turn& turn) {
  Instance& instance = *turn.instance;
  if (!instance.outdated) return OpcodeRun(*this, turn).run();
  const auto opcode = static_cast<Opcode>(instance.code->image->module().code[instance.pc]);
  const Exit exit = OpcodeRun(*this, turn).run();
  if (isCrossing(opcode) && !isCall(opcode) && exit != Exit::region && !turn.aborted)
    around_.oldCode.catchUp(turn,
                            exit == Exit::latent ? OldCode::Moment::awaitingResult : OldCode::Moment::afterCrossing);
  return exit;
}

} // namespace pxd::detail
