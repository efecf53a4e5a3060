// The fast path's dispatch. Where the compiler can jump to the address of a label, each op ends with a jump of its own
// to the next, which the processor predicts far better than the one jump of a `switch`.

#include "interpret/fast_work.hpp"

namespace pxd::detail {

namespace {

/// Counts the opcodes of an instance that stays ready. False if the frame has to look at it instead.
PXD_INLINE bool closeTurn(Turn& turn, Cell* window, std::int64_t unused, std::int64_t carry) {
  Instance& instance = *turn.instance;
  const std::uint64_t opcodes = instance.opcodes + static_cast<std::uint64_t>(turn.batch.budget - unused);
  if ((opcodes ^ instance.opcodes) >= turn.batch.auditSpan) [[unlikely]]
    return false;
  instance.opcodes = opcodes;
  instance.carry = static_cast<std::int32_t>(carry);
  instance.window = window;
  return true;
}

PXD_INLINE Exit yield(Turn& turn, const fast::Cursor& at, Exit exit) {
  turn.instance->window = at.window;
  turn.budget = at.budget;
  return exit;
}

} // namespace

// clang-format off
#if defined(__GNUC__) && !defined(PXD_SWITCH_DISPATCH) && !defined(__EMSCRIPTEN__)
#define PXD_ADDRESS(name, shape) &&name##Handler,
#define PXD_LABEL(name) name##Handler:
#define PXD_DISPATCH goto* handlers[static_cast<std::size_t>(at.op->kind)]
#else
#define PXD_LABEL(name) case OpKind::name:
#define PXD_DISPATCH goto dispatch
#endif

// `next` is known where each of these tests stands, so the compiler keeps only the jump that it calls for.
#define PXD_HANDLER(name, shape) \
  PXD_LABEL(name) \
  next = fast::perform<OpKind::name>(around_, turn, at); \
  if (next == Next::onward) PXD_DISPATCH; \
  if (next == Next::jumped) PXD_DISPATCH; \
  if (next == Next::outOfBudget) goto outOfBudget; \
  if (next == Next::sleep) goto sleep; \
  goto unusual;

// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity): threaded code is one function
Exit Interpreter::runFast(Turn& turn) {
  using fast::Next;
#ifdef PXD_ADDRESS
  static const void* const handlers[] = {PXD_ALL_OPS(PXD_ADDRESS)};
#endif
  fast::Cursor at{turn.instance->op, turn.instance->window, turn.budget};
  Next next = enter(at, at.op);
  if (next == Next::outOfBudget) goto outOfBudget;
  PXD_DISPATCH;

#ifdef PXD_ADDRESS
  PXD_ALL_OPS(PXD_HANDLER)
#else
dispatch:
  switch (at.op->kind) { PXD_ALL_OPS(PXD_HANDLER) }
#endif
  // clang-format on

unusual:
  if (next == Next::end) return yield(turn, at, Exit::ended);
  if (next == Next::wait) {
    turn.instance->key = at.a();
    turn.instance->op = at.op + 1;
    turn.chargeBytes(sizeOf(at.a()));
    at.budget -= turn.takeExtra();
    return yield(turn, at, Exit::wait);
  }
  if (next == Next::delegate) {
    Instance& instance = *turn.instance;
    instance.window = at.window;
    instance.standAt(at.site<const Code>(), at.op->a);
    const Exit exit = runOpcode(turn);
    at.budget -= turn.takeExtra();
    if (exit == Exit::region) return yield(turn, at, exit);
    // At its routine's end, an instance that suspends stays exact, so that its routine can return first.
    if (instance.pc != instance.code->routine->end || exit == Exit::none) instance.standAt(at.op + 1);
    if (exit != Exit::none) return yield(turn, at, exit);
    if (enter(at, at.op + 1) == Next::outOfBudget) goto outOfBudget;
    PXD_DISPATCH;
  }
  if (next == Next::slowCallValue) {
    const CallSite& site = at.site<const CallSite>();
    turn.instance->standAt(*site.caller, site.caller->opcodeBefore(site.pc));
    yield(turn, at, Exit::none);
    Exit exit = runOpcode(turn);
    turn.budget -= turn.takeExtra();
    if (exit == Exit::none) exit = runReference(turn, true);
    if (exit != Exit::none) return exit;
    at = {turn.instance->op, turn.instance->window, turn.budget};
  } else if (next == Next::slowPlace) {
    runPlace(turn, around_.counters, at.site<const PlaceSite>(), at.window);
    ++at.op;
  } else if (next == Next::slowCall) {
    const CallSite& site = at.site<const CallSite>();
    turn.instance->window = at.window;
    if (growForCall(turn, site, *site.callee, site.callee->parameterCells)) {
      turn.chargeWindow(site.callee->stackBase);
      at.window = turn.instance->window + at.op->a;
      openWindow(&at.b(), site, site.variables);
      at.op = site.entry;
    } else {
      ++at.op;
    }
  } else if (next != Next::attend) {
    next == Next::badIndex ? failIndex(turn, at.c().asInt(), sizeOf(at.b())) : turn.fail("division by zero");
    give(at, {});
  }
  at.budget -= turn.takeExtra();
  if (turn.aborted) {
    turn.instance->op = at.op;
    return yield(turn, at, Exit::aborted);
  }
  if (enter(at, at.op) == Next::outOfBudget) goto outOfBudget;
  PXD_DISPATCH;

outOfBudget:
  if (at.op->cost == 0) PXD_DISPATCH; // Reaching an end is free, even for an instance in debt.
  at.budget += at.op->cost;
  turn.instance->op = at.op;
  if (at.budget < 0 || !closeTurn(turn, at.window, 0, at.budget)) return yield(turn, at, Exit::preempted);
  turn.instance->markPreempted();
  goto nextInstance;

sleep:
  if (turn.instance->key.asInt() > 0 || !closeTurn(turn, at.window, at.budget, 0)) return yield(turn, at, Exit::sleep);
nextInstance:
  Batch& batch = turn.batch;
  if (batch.pending == 0) return Exit::none;
  Instance& neighbour = batch.chunk[std::countr_zero(batch.pending)];
  if (neighbour.state != InstanceState::ready || neighbour.exact || neighbour.isGuided) return Exit::none;
  batch.pending &= batch.pending - 1;
  turn.instance = &neighbour;
  at.window = neighbour.window;
  at.budget = batch.budget + neighbour.carry;
  if (enter(at, neighbour.op) == Next::outOfBudget) goto outOfBudget;
  PXD_DISPATCH;
}

} // namespace pxd::detail
