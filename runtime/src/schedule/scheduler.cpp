#include "schedule/scheduler.hpp"

namespace pxd::detail {

std::optional<std::int64_t> Scheduler::nextWakeTime() const {
  if (!next_.empty() || !backlog_.empty()) return now_;
  return sleepers_ > 0 ? std::optional(timers_.earliest()) : std::nullopt;
}

void Scheduler::enterSuspended(Instance& instance, Position position) {
  const auto list = [&](Lists& lists, std::uint64_t key) {
    lists[key].push_back(position);
    ++listed_;
  };
  switch (instance.state) {
  case InstanceState::sleeping:
    if (instance.wakeTime() != never) enterSleeping(instance, position, instance.wakeTime());
    break;
  case InstanceState::parked: list(parked_, instance.program); break;
  case InstanceState::waiting: list(waiting_, hashOf(instance.key)); break;
  case InstanceState::joining: list(joining_, instance.key.bits); break;
  default: break;
  }
}

void Scheduler::enterReady(Strand& strand) {
  strand.wokenIn = round_;
  const Instance& script = *strand.root->instance;
  if (!strand.isPaused() && !script.queued && script.state != InstanceState::ended) enterReady(strand.root->position);
}

void Scheduler::reenter(Strand& root) {
  bool isReady = false;
  forEachStrand(root,
                [&](const Strand& strand) { isReady = isReady || strand.instance->state == InstanceState::ready; });
  isReady && !root.isPaused() && !root.instance->queued ? enterReady(root.position) : withdraw(root.position);
}

void Scheduler::tidy() {
  const Position before = store_.size();
  if (const std::optional<Position> moved = store_.compact()) {
    next_.eraseFrom(*moved, before);
    const std::size_t sleepers = sleepers_;
    store_.forEachLive([&](Instance& instance, Position position) { enter(instance, position); }, *moved);
    sleepers_ = sleepers;
  }
  const std::size_t entries = timers_.size() + listed_ + waiting_.size() + joining_.size();
  if (entries > std::size_t{store_.size()} * 3 + 1024) rebuild(now_);
}

void Scheduler::rebuild(std::int64_t now) {
  clear(now);
  store_.forEachLive([&](Instance& instance, Position position) { enter(instance, position); });
}

void Scheduler::clear(std::int64_t now) {
  now_ = now;
  next_.drain([](std::uint32_t /*word*/, std::uint64_t /*bits*/) {});
  next_.reserve(store_.size());
  timers_.clear(now);
  sleepers_ = 0;
  for (Lists* lists : {&parked_, &waiting_, &joining_}) lists->clear();
  listed_ = 0;
}

void Scheduler::trim() {
  timers_.trim();
  backlog_ = {};
  current_ = {};
  next_ = {};
  for (Lists* lists : {&parked_, &waiting_, &joining_}) *lists = Lists();
}

} // namespace pxd::detail
