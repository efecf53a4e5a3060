#pragma once

// What follows an op that does not simply go on, for the fast path and for native code.

#include "interpret/fast_work.hpp"

namespace pxd::detail {

PXD_INLINE Exit yield(Turn& turn, const fast::Cursor& at, Exit exit) {
  turn.instance->window = at.window;
  turn.budget = at.budget;
  return exit;
}

PXD_INLINE Exit Interpreter::attendTo(Turn& turn, fast::Cursor& at, Next next) {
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
    ++at.op;
    return exit;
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
  if (!turn.aborted) return Exit::none;
  turn.instance->op = at.op;
  return yield(turn, at, Exit::aborted);
}

/// For a cursor at a segment whose cost has taken the budget below zero. False if the frame has to look at the
/// instance.
PXD_INLINE bool carryOver(Turn& turn, fast::Cursor& at) {
  at.budget += at.op->cost;
  turn.instance->op = at.op;
  if (at.budget < 0 || !closeTurn(turn, at.window, 0, at.budget)) return false;
  turn.instance->markPreempted();
  return true;
}

/// The same after a sleep.
PXD_INLINE bool sleepUntilNextFrame(Turn& turn, const fast::Cursor& at) {
  return turn.instance->key.asInt() <= 0 && closeTurn(turn, at.window, at.budget, 0);
}

} // namespace pxd::detail
