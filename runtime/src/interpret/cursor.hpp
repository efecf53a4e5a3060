#pragma once

// Where the fast path stands, and the ways in which an op ends.

#include "code/fast_ops.hpp"
#include "host/turn.hpp"

namespace pxd::detail::fast {

struct Cursor {
  const Op* op;
  Cell* window;
  std::int64_t budget;

  PXD_INLINE Cell& a() const { return window[op->a]; }
  PXD_INLINE Cell& b() const { return window[op->b]; }
  PXD_INLINE Cell& c() const { return window[op->c]; }
  template <class Site> PXD_INLINE Site& site() const { return *op->k.as<Site>(); }
  PXD_INLINE const Op* target() const {
    return reinterpret_cast<const Op*>(reinterpret_cast<const char*>(op) + static_cast<std::int32_t>(op->c));
  }
};

/// The one point at which the fast path looks at the budget.
PXD_INLINE Next enter(Cursor& at, const Op* segment, Next paid = Next::onward) {
  at.op = segment;
  if ((at.budget -= segment->cost) < 0) [[unlikely]]
    return Next::outOfBudget;
  return paid;
}

/// Goes on after an op that may have faulted, been stopped, or been charged more.
PXD_INLINE Next checkAndEnter(const Turn& turn, Cursor& at, const Op* segment) {
  if (turn.attention) [[unlikely]] {
    at.op = segment;
    return Next::attend;
  }
  return enter(at, segment);
}

/// Ends an op inside a segment.
PXD_INLINE Next give(Cursor& at, Cell result) {
  at.a() = result;
  ++at.op;
  return Next::onward;
}

/// Lets a callback see where the instance stands.
PXD_INLINE void publish(const Turn& turn, const Cursor& at) {
  turn.instance->op = at.op + 1;
  turn.instance->window = at.window;
}

} // namespace pxd::detail::fast
