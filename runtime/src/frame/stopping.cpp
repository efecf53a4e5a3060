// Ending scripts from outside.

#include "frame/endings.hpp"

#include <fmt/core.h>

namespace pxd::detail {

std::optional<Position> Endings::findScript(InstanceHandle handle) const {
  const std::optional<Position> position = store.find(handle.id);
  if (!position || !store[*position].isBranch) return position;
  const Strand& root = *strands.of(store[*position]).root;
  return root.instance->state != InstanceState::ended ? std::optional(root.position) : std::nullopt;
}

Unwinder::Outcome Endings::stopScript(Position position, bool runsCleanups, const Turn* stopper) {
  Instance& script = store[position];
  const bool isRunning = turns.isRunning(script);
  const bool isPlain = !isRunning && !needsUnwinding(script);
  std::string who;
  if (log.wants(LogLevel::info)) {
    who = stopper != nullptr ? fmt::format("{}#{}", stopper->program(), stopper->handle().id) : "the engine";
    log.note(LogLevel::info, script, "stop", script.hasStrand || stacks.isInRegion(script) ? "by " + who : "");
  }
  ++stops_;
  if (isPlain) {
    scheduler.leave(script, position);
    const std::uint64_t toll = stacks.takeApart(heap, script);
    lifecycle.markEnded(script, position);
    return {tolls::stop + toll};
  }
  const DroppedCall call = markEnded(script, position);
  if (!isRunning) {
    Unwinder::Outcome outcome =
        unwinder.finish(script, call, runsCleanups, who.empty() ? who : who + " has stopped its script");
    outcome.toll += tolls::stop;
    return outcome;
  }
  for (Turn* turn = turns.innermost(); turn != nullptr; turn = turn->outer) {
    if (turn->runs(script)) turn->stop();
  }
  unwinder.tell(call);
  return {tolls::stop};
}

/// The script that has set cleanups off pays for them, so that it cannot do so a hundred times in one turn.
void Endings::chargeAndReport(const Unwinder::Outcome& outcome) {
  Turn* turn = turns.innermost();
  if (const auto opcodes = static_cast<std::uint64_t>(outcome.opcodes);
      opcodes > 0 && turn != nullptr && turn->instance != nullptr) {
    turn->toll += std::min(opcodes, freeRelease);
    if (opcodes > freeRelease) turn->charge(opcodes - freeRelease);
  }
  if (!unwinder.isBusy()) faults.tellHandler();
}

bool Endings::stop(InstanceHandle handle) {
  const std::optional<Position> position = findScript(handle);
  if (position) chargeAndReport(stopScript(*position, true, nullptr));
  return position.has_value();
}

void Endings::stop(Turn& turn, InstanceHandle handle) {
  const std::optional<Position> position = findScript(handle);
  if (!position) return;
  const Unwinder::Outcome outcome = stopScript(*position, true, &turn);
  turn.payForRelease(outcome.toll);
  chargeAndReport(outcome);
}

void Endings::fail(InstanceHandle handle, std::string_view message) {
  if (const std::optional<Position> position = store.find(handle.id)) failFromOutside(*position, message, true);
}

void Endings::failFromOutside(Position position, std::string_view message, bool tellsOfCancel) {
  Instance& culprit = store[position];
  const std::optional<Position> home = findScript({culprit.id});
  if (!home) return;
  Instance& script = store[*home];
  const DroppedCall own = turns.turnOf(culprit) == nullptr ? unwinder.interrupt(culprit, position) : DroppedCall();
  Turn* outermost = nullptr;
  for (Turn* turn = turns.innermost(); turn != nullptr; turn = turn->outer)
    outermost = turn->runs(script) ? turn : outermost;
  if (outermost != nullptr && outermost->latent != nullptr)
    outermost->isFailedElsewhere = !outermost->fault && (tellsOfCancel || outermost->instance != &culprit);
  Unwinder::Outcome outcome;
  {
    Turn turn(turns);
    if (outermost == nullptr) turn.instance = &culprit;
    turn.strand = strands.find(culprit);
    (outermost != nullptr ? *outermost : turn).fail(message);
    if (tellsOfCancel) unwinder.tell(own);
    if (outermost != nullptr) return;
    ++stops_;
    abort(turn, *home);
    outcome.opcodes = unwinder.isBusy() ? 0 : static_cast<std::int64_t>(turn.toll);
  }
  chargeAndReport(outcome);
}

std::size_t Endings::stopEntity(std::uint64_t entity) {
  std::vector<Position> scripts;
  const Holdings* owner = strands.findOwner(entity);
  for (const Strand* root = owner != nullptr ? owner->first : nullptr; root != nullptr; root = root->next) {
    if (root->instance->state != InstanceState::ended) scripts.push_back(root->position);
  }
  Unwinder::Outcome sum;
  std::size_t stopped = 0;
  {
    const Turn busy(turns);
    const Unwinder::Pool pool(unwinder, busy.limits);
    for (const Position position : scripts) {
      pool.refill();
      if (store[position].state == InstanceState::ended) continue;
      ++stopped;
      sum.opcodes += stopScript(position, true, nullptr).opcodes;
    }
  }
  chargeAndReport(sum);
  return stopped;
}

void Endings::stopAll(std::optional<std::string_view> module, bool runsCleanups) {
  const auto isMeant = [&](const Instance& instance) {
    return !module || library.programs()[instance.program].module == *module;
  };
  Unwinder::Outcome sum;
  {
    const Turn busy(turns);
    const Unwinder::Pool pool(unwinder, busy.limits);
    // What a callback starts meanwhile is left alone, or this might never end.
    for (Position position = 0, end = store.size(); position < end; ++position) {
      const Instance& instance = store[position];
      if (instance.state == InstanceState::ended || instance.isBranch || !isMeant(instance)) continue;
      pool.refill();
      sum.opcodes += stopScript(position, runsCleanups, nullptr).opcodes;
    }
  }
  for (Turn* running = turns.innermost(); running != nullptr; running = running->outer) {
    if (running->instance == nullptr || !isMeant(*running->instance)) continue;
    running->stop();
    if (runsCleanups) continue;
    running->skipsCleanups = true;
    running->abort();
  }
  chargeAndReport(sum);
}

void Endings::reset() {
  stopAll(std::nullopt, false);
  if (turns.isBusy() || store.liveCount() > 0) return;
  library.dropUnusedCode(store, stacks);
  store.clear();
  store.trim();
  scheduler.rebuild(scheduler.now());
  scheduler.trim();
  strands.trim();
  mailboxes.clear();
  heap.trim();
}

} // namespace pxd::detail
