// The fast path: a threaded interpreter for the register code of code/fast_ops.hpp.
//
// The budget is looked at in one place, ENTER, which pays for a whole segment before any of it runs. Only a
// segment's last op can be observed, so one that does not fit can wait for the next frame without moving any effect.

#include "interpret/interpreters.hpp"
#include "interpret/lists.hpp"
#include "machine.hpp"

#include <pxd/detail/arithmetic.hpp>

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

PXD_INLINE Cell& listOf(const ItemSite& site, Cell* frame) {
  return site.global != nullptr ? *site.global : frame[site.list];
}

/// The item that the site names, if it can be changed where it lies.
PXD_INLINE Cell* writableItem(const ItemSite& site, Cell* frame) {
  List* list = listOf(site, frame).as<List>();
  const std::uint64_t index = frame[site.index].bits;
  return list != nullptr && list->references == 1 && index < list->size ? list->items() + index : nullptr;
}

PXD_NOINLINE void setItem(Turn& turn, const ItemSite& site, Cell* frame) {
  Place(turn, listOf(site, frame), site.type, {frame + site.index, 1}).set(frame[site.value]);
}

PXD_NOINLINE Cell updateItem(Turn& turn, const ItemSite& site, Cell* frame) {
  Cell* item = writableItem(site, frame);
  const Cell value = frame[site.value];
  if (item == nullptr)
    return Place(turn, listOf(site, frame), site.type, {frame + site.index, 1}).update(site.combine, value);
  return std::exchange(*item, site.type.base() == Type::real
                                  ? Cell::ofFloat(computeFloat(site.combine, item->asFloat(), value.asFloat()))
                                  : Cell::ofInt(computeInt(site.combine, item->asInt(), value.asInt())));
}

PXD_NOINLINE void pushItem(Turn& turn, const ItemSite& site, Cell* frame) {
  List* list = listOf(site, frame).as<List>();
  const Limits& limits = turn.machine.limits;
  if (list != nullptr && list->references == 1 && list->size < list->capacity && list->size < limits.listLength &&
      listBytes(list->size + 1) <= limits.instanceMemory) {
    list->items()[list->size++] = frame[site.value];
  } else {
    Place(turn, listOf(site, frame), site.type, {}).insert(std::nullopt, frame[site.value]);
  }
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

#define NEXT() { ++op; DISPATCH(); }
#define ENTER(segment) { op = (segment); if ((budget -= op->cost) < 0) [[unlikely]] goto outOfBudget; DISPATCH(); }
#define BRANCH(taken) { if (taken) ENTER(jumpTarget(op)) ENTER(op + 1) }
/// Goes on after an op that may have faulted, been stopped, or been charged more.
#define CHECK_AND_ENTER(segment) { op = (segment); if (turn.attention) [[unlikely]] goto attend; ENTER(op) }
#define YIELD(exit) { instance.frame = frame; turn.budget = budget; return exit; }
/// Lets a callback see where the instance stands.
#define PUBLISH() { instance.op = op + 1; instance.frame = frame; }

#define A frame[op->a]
#define B frame[op->b]
#define C frame[op->c]
#define K op->k

#define INT_BINARY(name) \
  HANDLER(name##RR) A = Cell::ofInt(computeInt(Opcode::name, B.asInt(), C.asInt())); NEXT() \
  HANDLER(name##RK) A = Cell::ofInt(computeInt(Opcode::name, B.asInt(), K.asInt())); NEXT()
#define INT_UNARY(name) \
  HANDLER(name##R) A = Cell::ofInt(computeInt(Opcode::name, B.asInt())); NEXT()
#define INT_DIVISION(name) \
  HANDLER(name##RR) \
    if (C.bits == 0) [[unlikely]] goto divisionByZero; \
    A = Cell::ofInt(computeInt(Opcode::name, B.asInt(), C.asInt())); ENTER(op + 1) \
  HANDLER(name##RK) A = Cell::ofInt(divideByConstant<Opcode::name>(B.asInt(), *op)); NEXT()
#define INT_BRANCH(name) \
  HANDLER(name##RR) BRANCH(compare(Opcode::name, A.asInt(), B.asInt())) \
  HANDLER(name##RK) BRANCH(compare(Opcode::name, A.asInt(), K.asInt())) \
  HANDLER(name##LoopR) \
    A = Cell::ofInt(computeInt(Opcode::iadd, A.asInt(), K.asInt())); \
    BRANCH(compare(Opcode::name, A.asInt(), B.asInt())) \
  HANDLER(name##LoopK) \
    A = Cell::ofInt(computeInt(Opcode::iadd, A.asInt(), K.asInt())); \
    BRANCH(compare(Opcode::name, A.asInt(), static_cast<std::int32_t>(op->b)))
#define FLOAT_BINARY(name) \
  HANDLER(name##RR) A = Cell::ofFloat(computeFloat(Opcode::name, B.asFloat(), C.asFloat())); NEXT() \
  HANDLER(name##RK) A = Cell::ofFloat(computeFloat(Opcode::name, B.asFloat(), K.asFloat())); NEXT()
#define FLOAT_UNARY(name) \
  HANDLER(name##R) A = Cell::ofFloat(computeFloat(Opcode::name, B.asFloat())); NEXT()
#define FLOAT_BRANCH(name) \
  HANDLER(name##RR) BRANCH(compare(Opcode::name, A.asFloat(), B.asFloat())) \
  HANDLER(name##RK) BRANCH(compare(Opcode::name, A.asFloat(), K.asFloat()))

// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity): threaded code is one function
Exit runFast(Turn& turn) {
#ifdef PXD_THREADED
#define PXD_OP(name) &&name##Handler,
  static const void* const handlers[] = {PXD_ALL_OPS};
#undef PXD_OP
#endif
  Instance& instance = *turn.instance;
  const Op* op = instance.op;
  Cell* frame = instance.frame;
  const Cell* limit = instance.stackLimit();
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

  HANDLER(move)          A = B; NEXT()
  HANDLER(constant)      A = K; NEXT()
  HANDLER(share)         A = retain(B); NEXT()
  HANDLER(shareConstant) A = retain(K); NEXT()
  HANDLER(replace)       release(turn.heap, std::exchange(A, B), typeIn(op->c)); NEXT()
  HANDLER(release)       release(turn.heap, A, typeIn(op->c)); NEXT()
  HANDLER(releaseFrame)  releaseCells(turn.heap, {K.as<const Code>(), 0, frame, static_cast<StackId>(op->a)}); NEXT()
  HANDLER(multiplyAdd)   A = {static_cast<std::uint32_t>(B.bits * K.bits + op->c)}; NEXT()
  HANDLER(intToFloat)    A = Cell::ofFloat(B.asInt()); NEXT()
  HANDLER(floatToInt)    A = Cell::ofInt(floatToInt(B.asFloat())); NEXT()
  HANDLER(listLength)    A = {sizeOf(B)}; NEXT()

  HANDLER(jump)      ENTER(jumpTarget(op))
  HANDLER(ifNoBits)  BRANCH((A.bits & K.bits) == 0)
  HANDLER(ifAnyBits) BRANCH((A.bits & K.bits) != 0)
  HANDLER(ifEqual)   CHECK_AND_ENTER(takeAndCompare(turn, A, frame[op->a + 1], typeIn(op->b)) == (K.bits != 0) ? jumpTarget(op) : op + 1)

  HANDLER(call) {
    const CallSite& site = *K.as<const CallSite>();
    const Code& callee = *site.callee;
    if (std::ptrdiff_t{callee.frameCells} > limit - (frame + op->a)) [[unlikely]] {
      instance.frame = frame;
      if (!growForCall(turn, site, callee)) CHECK_AND_ENTER(op + 1)
      frame = instance.frame;
      limit = instance.stackLimit();
    }
    frame += op->a;
    openFrame(frame, site, callee);
    ENTER(callee.entry)
  }
  HANDLER(returnValue) {
    const CallSite& site = *B.as<const CallSite>();
    frame[0] = A;
    frame -= site.frameOffset;
    ENTER(site.resume)
  }
  HANDLER(returnVoid) {
    const CallSite& site = *B.as<const CallSite>();
    frame -= site.frameOffset;
    ENTER(site.resume)
  }
  HANDLER(end)    YIELD(Exit::ended)
  HANDLER(sleepR) instance.key = A; instance.op = op + 1; YIELD(Exit::sleep)
  HANDLER(sleepK) instance.key = K; instance.op = op + 1; YIELD(Exit::sleep)

  HANDLER(host) {
    const HostSite& site = *K.as<const HostSite>();
    PUBLISH()
    const Cell result = callHost(turn, *site.binding, frame, site.cells.data());
    if (site.ownsArguments) releaseArguments(turn, site, frame);
    if (op->b != 0) A = result;
    CHECK_AND_ENTER(op + 1)
  }
  HANDLER(setInt) PUBLISH() sendSetInt(turn, static_cast<Target>(op->b), &A); CHECK_AND_ENTER(op + 1)
  HANDLER(concat) A = concatenate(turn, frame, *K.as<const ConcatSite>()); CHECK_AND_ENTER(op + 1)

  HANDLER(loadGlobal)  A = retain(*K.as<Cell>(), typeIn(op->c)); ENTER(op + 1)
  HANDLER(storeGlobal) *K.as<Cell>() = A; ENTER(op + 1)
  HANDLER(addToGlobal) {
    Cell& global = *K.as<Cell>();
    A = std::exchange(global, Cell::ofInt(computeInt(Opcode::iadd, global.asInt(), B.asInt())));
    ENTER(op + 1)
  }

  HANDLER(getItem)
    if (C.bits < sizeOf(B)) [[likely]] {
      A = B.as<List>()->items()[C.bits];
      ENTER(op + 1)
    }
    failIndex(turn, C.asInt(), sizeOf(B));
    A = {};
    CHECK_AND_ENTER(op + 1)
  HANDLER(takeItem) A = takeItem(turn, B, C.asInt(), typeIn(K.bits)); CHECK_AND_ENTER(op + 1)
  HANDLER(setItem) {
    const ItemSite& site = *K.as<const ItemSite>();
    if (Cell* item = writableItem(site, frame)) [[likely]] {
      *item = frame[site.value];
      ENTER(op + 1)
    }
    setItem(turn, site, frame);
    CHECK_AND_ENTER(op + 1)
  }
  HANDLER(updateItem) A = updateItem(turn, *K.as<const ItemSite>(), frame); CHECK_AND_ENTER(op + 1)
  HANDLER(pushItem)   pushItem(turn, *K.as<const ItemSite>(), frame); CHECK_AND_ENTER(op + 1)

  HANDLER(step) {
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

divisionByZero:
  A = {};
  turn.fail("division by zero");
  ++op;
attend:
  budget -= turn.takeExtra();
  if (!turn.aborted) ENTER(op)
  instance.op = op;
  YIELD(Exit::aborted)

outOfBudget:
  if (op->cost == 0) DISPATCH(); // Reaching an end is free, even for an instance in debt.
  budget += op->cost;
  instance.op = op;
  YIELD(Exit::preempted)
}
// clang-format on

} // namespace pxd::detail
