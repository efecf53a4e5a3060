// The fast path: a threaded interpreter for the register code of code/fast_ops.hpp.
//
// The budget is looked at in one place, PAY, which pays for a whole segment before any of it runs. Only a
// segment's last op can be observed, so one that does not fit can wait for the next frame without moving any effect.

#include "interpret/interpreters.hpp"
#include "interpret/items.hpp"

namespace pxd::detail {
namespace {

PXD_INLINE const Op* jumpTarget(const Op* op) {
  return reinterpret_cast<const Op*>(reinterpret_cast<const char*>(op) + static_cast<std::int32_t>(op->c));
}

PXD_INLINE Type typeIn(std::uint64_t operand) { return Type::fromCode(static_cast<std::uint8_t>(operand)); }

/// `op.c` is the divisor, and `op.k` its reciprocal.
template <Opcode opcode> PXD_INLINE std::int32_t divideByConstant(std::int32_t value, const Op& op) {
  const std::int64_t product = std::int64_t{value} * static_cast<std::uint32_t>(op.k.bits);
  const std::int32_t quotient = static_cast<std::int32_t>(product >> (op.k.bits >> 32)) - (value >> 31);
  return opcode == Opcode::idiv ? quotient : value - quotient * static_cast<std::int32_t>(op.c);
}

PXD_NOINLINE void releaseArguments(Turn& turn, const HostSite& site, const Cell* frame) {
  const std::vector<HostType>& parameters = site.binding->function.parameters;
  for (std::size_t i = 0; i < site.cells.size(); ++i) release(turn.heap, frame[site.cells[i]], parameters[i].type);
}

/// Does the accounts of an instance that stays ready, unless the frame has to look at it.
PXD_INLINE bool closeTurn(Turn& turn, Cell* frame, std::int64_t unused, std::int64_t carry) {
  Instance& instance = *turn.instance;
  const std::uint64_t opcodes = instance.opcodes + static_cast<std::uint64_t>(turn.batch.budget - unused);
  if ((opcodes ^ instance.opcodes) >= turn.batch.auditSpan) [[unlikely]]
    return false;
  instance.opcodes = opcodes;
  instance.carry = static_cast<std::int32_t>(carry);
  instance.frame = frame;
  return true;
}

} // namespace

// clang-format off
#if defined(__GNUC__) && !defined(PXD_SWITCH_DISPATCH) && !defined(__EMSCRIPTEN__)
#define HANDLER(name) name##Handler:
#define DISPATCH() goto* handlers[static_cast<std::size_t>(op->kind)]
#define BEGIN_HANDLERS
#define END_HANDLERS
#define PXD_THREADED
#else
#define HANDLER(name) case OpKind::name:
#define DISPATCH() goto dispatch
#define BEGIN_HANDLERS dispatch: switch (op->kind) {
#define END_HANDLERS }
#endif

#define PAY() if ((budget -= op->cost) < 0) [[unlikely]] goto outOfBudget;
#define ENTER(segment) { op = (segment); PAY() DISPATCH(); }
/// Goes on after an op that may have faulted, been stopped, or been charged more.
#define CHECK_AND_PAY(segment) op = (segment); if (turn.attention) [[unlikely]] goto attend; PAY()
#define YIELD(exit) { turn.instance->frame = frame; turn.budget = budget; return exit; }
/// Lets a callback see where the instance stands.
#define PUBLISH() turn.instance->op = op + 1; turn.instance->frame = frame;

#define A frame[op->a]
#define B frame[op->b]
#define C frame[op->c]
#define K op->k

// The work of an op is DO_<kind>. Unless it jumps away, it leaves `op` at the next op, paid for. What follows is
// either a dispatch, or the work of a pair's second op.
#define SET(value) A = (value); ++op;
#define BRANCH(taken) if (taken) ENTER(jumpTarget(op)) ++op; PAY()
#define ON_INTS(name, right) Cell::ofInt(computeInt(Opcode::name, B.asInt(), (right).asInt()))
#define ON_FLOATS(name, right) Cell::ofFloat(computeFloat(Opcode::name, B.asFloat(), (right).asFloat()))
#define COUNT() A = Cell::ofInt(computeInt(Opcode::iadd, A.asInt(), K.asInt()));
#define LOOP(name, limit) COUNT() BRANCH(compare(Opcode::name, A.asInt(), limit))
#define CALL_HOST() callHost(turn, *K.as<const HostSite>()->binding, frame, K.as<const HostSite>()->cells.data())
#define SLEEP(time) turn.instance->key = (time); turn.instance->op = op + 1; goto sleep;

#define VALUE_move     B
#define VALUE_constant K
#define VALUE_iaddRR   ON_INTS(iadd, C)
#define VALUE_iaddRK   ON_INTS(iadd, K)
#define VALUE_isubRR   ON_INTS(isub, C)

#define TEST_ifInRange  (static_cast<std::uint32_t>(A.bits) - op->b <= static_cast<std::uint32_t>(K.bits))
#define TEST_ifNoBits   ((A.bits & K.bits) == 0)
#define TEST_ifAnyBits  ((A.bits & K.bits) != 0)
#define TEST_ifIcmpeqRR (A.asInt() == B.asInt())
#define TEST_ifIcmpneRR (A.asInt() != B.asInt())
#define TEST_ifIcmpltRR (A.asInt() < B.asInt())
#define TEST_ifIcmpleRR (A.asInt() <= B.asInt())

#define DO_move          SET(VALUE_move)
#define DO_constant      SET(VALUE_constant)
#define DO_iaddRR        SET(VALUE_iaddRR)
#define DO_iaddRK        SET(VALUE_iaddRK)
#define DO_isubRR        SET(VALUE_isubRR)
#define DO_imulRK        SET(ON_INTS(imul, K))
#define DO_iremRK        SET(Cell::ofInt(divideByConstant<Opcode::irem>(B.asInt(), *op)))
#define DO_multiplyAdd   SET(Cell{static_cast<std::uint32_t>(B.bits * K.bits + op->c)})
#define DO_faddRR        SET(ON_FLOATS(fadd, C))
#define DO_faddRK        SET(ON_FLOATS(fadd, K))
#define DO_fsubRR        SET(ON_FLOATS(fsub, C))
#define DO_fmulRR        SET(ON_FLOATS(fmul, C))
#define DO_fmulRK        SET(ON_FLOATS(fmul, K))
#define DO_jump          op = jumpTarget(op); PAY()
#define DO_ifInRange     BRANCH(TEST_ifInRange)
#define DO_ifIcmpltRR    BRANCH(TEST_ifIcmpltRR)
#define DO_ifIcmpleRR    BRANCH(TEST_ifIcmpleRR)
#define DO_ifIcmpltLoopK LOOP(ifIcmplt, static_cast<std::int32_t>(op->b))
#define DO_ifBelowLength LOOP(ifIcmplt, static_cast<std::int32_t>(sizeOf(B)))
#define DO_sleepK        SLEEP(K)
#define DO_loadGlobal    SET(*K.as<Cell>()) PAY()
#define DO_hostVoid      PUBLISH() CALL_HOST(); CHECK_AND_PAY(op + 1)
#define DO_hostValue     { PUBLISH() const Cell result = CALL_HOST(); A = result; } CHECK_AND_PAY(op + 1)
#define DO_getItem       if (C.bits >= sizeOf(B)) [[unlikely]] goto badIndex; SET(B.as<List>()->items()[C.bits]) PAY()
#define DO_call { \
    if (static_cast<std::ptrdiff_t>(op->c) > turn.instance->stackLimit() - frame) [[unlikely]] goto slowCall; \
    const CallSite& site = *K.as<const CallSite>(); \
    frame += op->a; \
    openFrame(&B, site, site.variables); \
    op = site.entry; \
  } PAY()
#define DO_returnValue { \
    const CallSite& site = *B.as<const CallSite>(); \
    frame[0] = A; \
    frame -= site.frameOffset; \
    op = site.resume; \
  } PAY()

#define OP(name, work) HANDLER(name) { work } DISPATCH();
#define PLAIN(name) OP(name, DO_##name)
#define PAIR(first, second) OP(first##Then##second, DO_##first DO_##second)
/// Both ways are worked out, and a mask picks one. Where the longer one might not fit the budget, it branches after all.
#define SKIP(test, name) OP(test##Skips##name, \
    const std::uint64_t skips = 0 - static_cast<std::uint64_t>(TEST_##test); \
    if (budget < op[1].cost) [[unlikely]] ENTER(op + 1 - static_cast<std::int64_t>(skips)) \
    ++op; \
    A.bits = (A.bits & skips) | ((VALUE_##name).bits & ~skips); \
    budget -= static_cast<std::int64_t>((op[1].cost & skips) | (op->cost & ~skips)); \
    ++op;)

#define INT_BINARY(name) OP(name##RR, SET(ON_INTS(name, C))) OP(name##RK, SET(ON_INTS(name, K)))
#define INT_UNARY(name) OP(name##R, SET(ON_INTS(name, B)))
#define INT_DIVISION(name) \
  OP(name##RR, if (C.bits == 0) [[unlikely]] goto divisionByZero; SET(ON_INTS(name, C)) PAY()) \
  OP(name##RK, SET(Cell::ofInt(divideByConstant<Opcode::name>(B.asInt(), *op))))
#define INT_BRANCH(name) \
  OP(name##RR, BRANCH(compare(Opcode::name, A.asInt(), B.asInt()))) \
  OP(name##LoopR, LOOP(name, B.asInt())) \
  OP(name##LoopK, LOOP(name, static_cast<std::int32_t>(op->b)))
#define FLOAT_BINARY(name) OP(name##RR, SET(ON_FLOATS(name, C))) OP(name##RK, SET(ON_FLOATS(name, K)))
#define FLOAT_UNARY(name) OP(name##R, SET(ON_FLOATS(name, B)))
#define FLOAT_BRANCH(name) \
  OP(name##RR, BRANCH(compare(Opcode::name, A.asFloat(), B.asFloat()))) \
  OP(name##RK, BRANCH(compare(Opcode::name, A.asFloat(), K.asFloat())))
#define ITEM_SITE *K.as<const ItemSite>()

// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity): threaded code is one function
Exit runFast(Turn& turn) {
#ifdef PXD_THREADED
#define PXD_OP(name) &&name##Handler,
  static const void* const handlers[] = {PXD_ALL_OPS};
#undef PXD_OP
#endif
  const Op* op = turn.instance->op;
  Cell* frame = turn.instance->frame;
  std::int64_t budget = turn.budget;
  ENTER(op)

  BEGIN_HANDLERS
  PXD_INT_BINARY(INT_BINARY)
  PXD_INT_UNARY(INT_UNARY)
  PXD_INT_DIVISION(INT_DIVISION)
  PXD_INT_BRANCH(INT_BRANCH)
  PXD_FLOAT_BINARY(FLOAT_BINARY)
  PXD_FLOAT_UNARY(FLOAT_UNARY)
  PXD_FLOAT_BRANCH(FLOAT_BRANCH)
  PXD_SKIPS(SKIP)
  PXD_PAIRS(PAIR)

  PLAIN(move) PLAIN(constant) PLAIN(multiplyAdd) PLAIN(jump) PLAIN(ifInRange) PLAIN(ifBelowLength) PLAIN(call)
  PLAIN(returnValue) PLAIN(sleepK) PLAIN(hostVoid) PLAIN(hostValue) PLAIN(loadGlobal) PLAIN(getItem)

  OP(share,         SET(retain(B)))
  OP(shareConstant, SET(retain(K)))
  OP(replace,       release(turn.heap, std::exchange(A, B), typeIn(op->c)); ++op;)
  OP(release,       release(turn.heap, A, typeIn(op->c)); ++op;)
  OP(releaseFrame,  releaseCells(turn.heap, Activation({K.as<const Code>(), 0, frame, static_cast<StackId>(op->a)})); ++op;)
  OP(intToFloat,    SET(Cell::ofFloat(B.asInt())))
  OP(floatToInt,    SET(Cell::ofInt(floatToInt(B.asFloat()))))
  OP(listLength,    SET(Cell{sizeOf(B)}))

  OP(ifNoBits,   BRANCH(TEST_ifNoBits))
  OP(ifAnyBits,  BRANCH(TEST_ifAnyBits))
  OP(ifSameBits, BRANCH((A.bits == B.bits) == (K.bits != 0)))
  OP(ifEqual,    CHECK_AND_PAY(takeAndCompare(turn, A, frame[op->a + 1], typeIn(op->b)) == (K.bits != 0) ? jumpTarget(op) : op + 1))
  OP(returnVoid, const CallSite& site = *B.as<const CallSite>(); frame -= site.frameOffset; op = site.resume; PAY())

  HANDLER(end)    YIELD(Exit::ended)
  HANDLER(sleepR) SLEEP(A)
  HANDLER(wait)
    turn.instance->key = A;
    turn.instance->op = op + 1;
    turn.chargeBytes(sizeOf(A));
    budget -= turn.takeExtra();
    YIELD(Exit::wait)

  OP(hostOwning,
    PUBLISH()
    const Cell result = CALL_HOST();
    releaseArguments(turn, *K.as<const HostSite>(), frame);
    if (op->b != 0) A = result;
    CHECK_AND_PAY(op + 1))
  OP(setInt,    PUBLISH() sendSetInt(turn, static_cast<Target>(op->b), &A); CHECK_AND_PAY(op + 1))
  OP(randomInt, A = randomInt(turn, B.asInt(), C.asInt()); CHECK_AND_PAY(op + 1))
  OP(concat,    A = concatenate(turn, frame, *K.as<const ConcatSite>()); CHECK_AND_PAY(op + 1))

  OP(shareGlobal, SET(retain(*K.as<Cell>())) PAY())
  OP(storeGlobal, *K.as<Cell>() = A; ++op; PAY())
  OP(addToGlobal, SET(std::exchange(*K.as<Cell>(), ON_INTS(iadd, *K.as<Cell>()))) PAY())

  OP(takeItem,     A = takeItem(turn, B, C.asInt(), typeIn(K.bits)); CHECK_AND_PAY(op + 1))
  OP(containsItem, A = Cell::ofInt(containsBits(turn, B, C) ? 1 : 0); CHECK_AND_PAY(op + 1))
  OP(setItem,
    if (Cell* item = writableItem(ITEM_SITE, frame)) [[likely]] {
      *item = frame[(ITEM_SITE).value];
    } else {
      setItem(turn, ITEM_SITE, frame);
    }
    CHECK_AND_PAY(op + 1))
  OP(updateItem, A = updateItem(turn, ITEM_SITE, frame); CHECK_AND_PAY(op + 1))
  OP(pushItem,   pushItem(turn, ITEM_SITE, frame); CHECK_AND_PAY(op + 1))
  OP(popItem,    A = removeItem(turn, ITEM_SITE, frame, std::nullopt); CHECK_AND_PAY(op + 1))
  OP(removeItem, A = removeItem(turn, ITEM_SITE, frame, frame[(ITEM_SITE).index].asInt()); CHECK_AND_PAY(op + 1))

  HANDLER(step) {
    Instance& instance = *turn.instance;
    instance.frame = frame;
    instance.standAt(*K.as<const Code>(), op->a);
    const Exit exit = runOpcode(turn);
    budget -= turn.takeExtra();
    // At its routine's end, an instance that suspends stays exact, so that its routine can return first.
    if (instance.pc != instance.code->routine->end || exit == Exit::none) instance.standAt(op + 1);
    if (exit != Exit::none) YIELD(exit)
    ENTER(op + 1)
  }
  END_HANDLERS

slowCall: {
  const CallSite& site = *K.as<const CallSite>();
  turn.instance->frame = frame;
  if (!growForCall(turn, site, *site.callee)) goto faulted;
  turn.chargeFrame(site.callee->stackBase);
  frame = turn.instance->frame + op->a;
  openFrame(&B, site, site.variables);
  op = site.entry;
  goto attend;
}
badIndex:
  failIndex(turn, C.asInt(), sizeOf(B));
  A = {};
  goto faulted;
divisionByZero:
  turn.fail("division by zero");
  A = {};
faulted:
  ++op;
attend:
  budget -= turn.takeExtra();
  if (!turn.aborted) ENTER(op)
  turn.instance->op = op;
  YIELD(Exit::aborted)

outOfBudget:
  if (op->cost == 0) DISPATCH(); // Reaching an end is free, even for an instance in debt.
  budget += op->cost;
  turn.instance->op = op;
  if (budget < 0 || !closeTurn(turn, frame, 0, budget)) YIELD(Exit::preempted)
  turn.instance->markPreempted();
  goto nextInstance;

sleep:
  if (turn.instance->key.asInt() > 0 || !closeTurn(turn, frame, budget, 0)) YIELD(Exit::sleep)
nextInstance: {
  Batch& batch = turn.batch;
  if (batch.pending == 0) return Exit::none;
  Instance& next = batch.chunk[std::countr_zero(batch.pending)];
  if (next.state != InstanceState::ready || next.exact) return Exit::none;
  batch.pending &= batch.pending - 1;
  turn.instance = &next;
  frame = next.frame;
  budget = batch.budget + next.carry;
  ENTER(next.op)
}
}

// A unity build goes on with other files, whose templates use such short names.
#undef A
#undef B
#undef C
#undef K
#undef OP
// clang-format on

} // namespace pxd::detail

// In a unity build, these would reach the next file's headers.
#undef A
#undef B
#undef C
#undef K
