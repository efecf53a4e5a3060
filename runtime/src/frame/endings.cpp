// What follows from the end of a turn.

#include "frame/endings.hpp"

#include "host/bindings.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {

Exit Endings::auditMemory(Turn& turn, Instance& instance, Exit exit) {
  if (exit == Exit::ended || exit == Exit::aborted) return exit;
  if (instance.carry > 0) interpreter.makeExact(instance);
  if (!stacks.takesMoreThan(instance, turn.limits.instanceMemory, turn.toll)) return exit;
  if (exit == Exit::wait) releaseString(heap, turn.instance->key);
  turn.fail(fmt::format("its stack, strings and lists take more than the instanceMemory limit of {} bytes",
                        turn.limits.instanceMemory));
  return Exit::aborted;
}

/// An instance that suspends at a routine's end returns first. Says whether that has finished it.
bool Endings::leavesEnds(Turn& turn, Exit exit) {
  const Instance& instance = *turn.instance;
  if (!instance.exact || instance.pc != instance.code->routine->end) return false;
  Activation activation = stacks.innermost(instance);
  // Only the opcode before it says whose `onCancel` to call, so it stays there unless the script is over.
  if (const auto* binding = exit == Exit::latent ? latentBindingOf(activation) : nullptr;
      binding != nullptr && (*binding)->options.onCancel) {
    while (moveToCaller(activation)) {
      if (activation.pc != activation.code->routine->end) return false;
    }
  }
  return interpreter.leaveEnds(turn);
}

void Endings::conclude(Turn& turn, Position position, Exit exit) {
  const bool suspends = exit != Exit::ended && exit != Exit::aborted;
  if (const bool isOver = suspends && leavesEnds(turn, exit); isOver || (suspends && turn.aborted)) {
    if (exit == Exit::wait) releaseString(heap, turn.instance->key);
    exit = isOver ? Exit::ended : Exit::aborted;
    if (isOver) turn.clearAbort();
  }
  if (exit == Exit::ended) {
    end(turn, position);
  } else if (exit == Exit::aborted) {
    abort(turn, position);
  } else {
    suspend(turn, position, exit);
  }
  turn.instance = nullptr;
  turn.strand = nullptr;
  faults.tellHandler();
  log.deliver();
}

void Endings::suspend(Turn& turn, Position position, Exit exit) {
  Instance& instance = *turn.instance;
  if (log.wants(LogLevel::debug)) noteSuspension(instance, exit);
  const std::int64_t duration = std::int64_t{instance.key.asInt()} * 1000;
  switch (exit) {
  case Exit::sleep:
    if (duration <= 0)
      return turn.strand != nullptr ? scheduler.enterReady(*turn.strand) : scheduler.enterReady(instance, position);
    if (turn.strand == nullptr) return scheduler.enterSleeping(instance, position, scheduler.now() + duration);
    return timing.sleepUntil(*turn.strand, timing.now(*turn.strand) + duration);
  case Exit::sleepUntil: return timing.sleepUntil(*turn.strand, instance.wakeTime());
  case Exit::park: instance.state = InstanceState::parked; break;
  case Exit::wait: instance.state = InstanceState::waiting; break;
  case Exit::join: instance.state = InstanceState::joining; break;
  case Exit::listen: instance.state = InstanceState::listening; break;
  default: instance.state = InstanceState::latent; break;
  }
  scheduler.enter(instance, position);
}

void Endings::noteSuspension(const Instance& instance, Exit exit) {
  const auto note = [&](std::string_view event, std::string message) {
    log.note(LogLevel::debug, instance, event, std::move(message));
  };
  switch (exit) {
  case Exit::sleep: note("sleep", fmt::format("for {} ms", instance.key.asInt())); break;
  case Exit::sleepUntil: note("sleep", "until its next round"); break;
  case Exit::park: note("sleep", "until it is triggered again"); break;
  case Exit::wait: note("wait", fmt::format("for the event '{}'", textOf(instance.key))); break;
  case Exit::listen: note("wait", "for the next event"); break;
  case Exit::join: note("wait", fmt::format("for task {}", instance.key.bits)); break;
  default: note("wait", "for a latent function"); break;
  }
}

void Endings::end(Turn& turn, Position position) {
  Instance& instance = *std::exchange(turn.instance, nullptr);
  turn.strand = nullptr;
  freeStack(heap, instance);
  if (log.wants(LogLevel::info))
    log.note(LogLevel::info, instance, "end", "after " + plural(instance.opcodes, "opcode"));
  if (instance.isGuided) scheduler.withdraw(position);
  lifecycle.markEnded(instance, position);
  if (instance.hasStrand) strands.detach(strands.of(instance));
  try {
    endHandler_({instance.id}, library.programs()[instance.program].name);
  } catch (...) {
    log.note(LogLevel::warning, "callback", "an onEnd or onFault handler threw an exception");
  }
}

DroppedCall Endings::markEnded(Instance& script, Position position) {
  DroppedCall call = turns.turnOf(script) == nullptr ? unwinder.interrupt(script, position) : DroppedCall();
  scheduler.withdraw(position);
  lifecycle.markEnded(script, position);
  return call;
}

void Endings::abort(Turn& turn, Position position) {
  Instance& script = strands.scriptOf(*turn.instance);
  if (script.hasStrand) position = strands.of(script).position;
  const std::string_view cause = turn.isStopped ? "its script was stopped" : "its script has faulted";
  if (turn.fault) turn.toll += faults.report(turn);
  const bool runsCleanups = !std::exchange(turn.skipsCleanups, false);
  turn.clearAbort();
  const bool isAlive = script.state != InstanceState::ended;
  if (!needsUnwinding(script)) {
    turn.toll += stacks.takeApart(heap, script);
    if (isAlive) lifecycle.markEnded(script, position);
    return;
  }
  const DroppedCall call = isAlive ? markEnded(script, position) : DroppedCall();
  turn.instance = &script;
  turn.strand = nullptr;
  const Unwinder::Outcome outcome = unwinder.finish(script, call, runsCleanups, cause);
  turn.toll += outcome.toll + static_cast<std::uint64_t>(outcome.opcodes);
  turn.skipsCleanups = false;
  turn.clearAbort();
}

} // namespace pxd::detail
