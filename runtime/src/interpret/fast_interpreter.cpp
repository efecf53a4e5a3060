// The fast path's dispatch. Where the compiler can jump to the address of a label, each op ends with a jump of its own
// to the next, which the processor predicts far better than the one jump of a `switch`.

#include "interpret/unusual.hpp"

namespace pxd::detail {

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
  if (const Exit exit = attendTo(turn, at, next); exit != Exit::none) return exit;
  if (enter(at, at.op) == Next::outOfBudget) goto outOfBudget;
  PXD_DISPATCH;

outOfBudget:
  if (at.op->cost == 0) PXD_DISPATCH; // Reaching an end is free, even for an instance in debt.
  if (!carryOver(turn, at)) return yield(turn, at, Exit::preempted);
  goto nextInstance;

sleep:
  if (!sleepUntilNextFrame(turn, at)) return yield(turn, at, Exit::sleep);
nextInstance:
  Instance* neighbour = nextInBatch(turn.batch);
  if (neighbour == nullptr || isForNativeCode(*neighbour->op)) return Exit::none;
  at.window = neighbour->window;
  at.budget = beginNextTurn(turn, *neighbour);
  if (enter(at, neighbour->op) == Next::outOfBudget) goto outOfBudget;
  PXD_DISPATCH;
}

} // namespace pxd::detail
