#pragma once

// An instance that sleeps or waits must cost nothing until its time comes. So a frame never looks through all
// instances. It takes the set of those that are ready, and each of the others is filed under what it waits for: a time,
// an event, a task or its program's trigger.

#include "schedule/instance_store.hpp"
#include "schedule/position_set.hpp"
#include "schedule/strands.hpp"
#include "schedule/timer_wheel.hpp"
#include "support/name_map.hpp"
#include "values/values.hpp"

#include <deque>

namespace pxd::detail {

/// Knows which instances run in the next frame, and what the others are waiting for.
///
/// An instance's `state` and `key` are the truth; the timers and waiting lists are only indexes over them. An entry
/// is checked against its instance when it comes up, so stopping or waking one never has to search for its entry,
/// and all indexes can be rebuilt from the store.
class Scheduler {
public:
  Scheduler(InstanceStore& store, Strands& strands) : store_(store), strands_(strands) {}

  /// The wake time of a sleeper whose clock stands still. It has no timer.
  static constexpr std::int64_t never = INT64_MAX;

  std::int64_t now() const { return now_; }
  std::optional<std::int64_t> nextWakeTime() const;

  /// Enters an instance in the index for its state.
  PXD_INLINE void enter(Instance& instance, Position position) {
    if (instance.hasStrand) {
      Strand& strand = strands_.of(instance);
      strand.instance = &instance;
      strand.position = position;
    }
    if (instance.state != InstanceState::ready) {
      enterSuspended(instance, position);
    } else if (!instance.queued) {
      enterReady(instance, position);
    }
  }
  PXD_INLINE void enterReady(const Instance& instance, Position position) {
    instance.isGuided ? enterReady(strands_.of(instance)) : enterReady(position);
  }
  /// The turn goes to its root.
  void enterReady(Strand& strand);
  /// Gives a script a turn in the next frame just if one of its tree is ready, and it is not paused.
  void reenter(Strand& root);
  void withdraw(Position position) { next_.erase(position); }
  /// Whether a strand of the tree is to run in the present frame.
  bool isDue(const Strand& strand) const {
    return strand.instance->state == InstanceState::ready && strand.wokenIn != round_;
  }
  /// Counts the frames that have begun. It is no part of the state.
  std::uint64_t round() const { return round_; }
  PXD_INLINE void enterReady(Position position) {
    next_.reserve(position + 1);
    next_.insert(position);
  }
  PXD_INLINE void enterSleeping(Instance& instance, Position position, std::int64_t due) {
    instance.state = InstanceState::sleeping;
    instance.key.bits = static_cast<std::uint64_t>(due);
    timers_.add(due, position);
    ++sleepers_;
  }
  /// Takes an instance out of its state, before it wakes or ends.
  PXD_INLINE void leave(const Instance& instance, Position position) {
    if (instance.state == InstanceState::sleeping && instance.wakeTime() != never) --sleepers_;
    if (instance.state == InstanceState::ready && !instance.queued && !instance.isBranch) next_.erase(position);
  }

  /// Moves time on, and calls `wake(instance, position)` for each sleeper that is due.
  template <class Wake> void advance(std::int64_t elapsed, Wake wake) {
    now_ = std::min(now_ + elapsed, endOfTime);
    const auto fetch = [&](Position position) PXD_ALWAYS {
      if (position >= store_.size()) return;
      const Instance& instance = store_[position];
      PXD_PREFETCH(&instance.id);
      PXD_PREFETCH(&instance.state);
      PXD_PREFETCH(&instance.cells[Instance::inlineCells - 1]);
    };
    timers_.fire(now_, fetch, [&](std::int64_t due, Position position) {
      if (position >= store_.size()) return;
      Instance& instance = store_[position];
      if (instance.state == InstanceState::sleeping && instance.wakeTime() == due) wake(instance, position);
    });
  }

  /// Calls `wake(instance, position)` for the instances of a program that are parked, those that wait for an
  /// event, or those that join a task.
  template <class Wake> void wakeParked(std::uint32_t program, Wake wake) {
    wakeList(
        parked_, program, InstanceState::parked, [&](const Instance& instance) { return instance.program == program; },
        wake);
  }
  template <class Wake> void wakeWaiting(std::string_view event, Wake wake) {
    const std::uint64_t hash = NameHash()(event);
    if (event.size() <= longestUnhashedString) {
      // Most wait with one and the same string. None is made meanwhile, so its address cannot come to mean another.
      std::uint64_t matched = UINT64_MAX;
      const auto matches = [&](const Instance& instance) {
        if (instance.key.bits != matched && textOf(instance.key) == event) matched = instance.key.bits;
        return instance.key.bits == matched;
      };
      wakeList(waiting_, hash, InstanceState::waiting, matches, wake);
      return;
    }
    // Thousands may wait with one long string, and it is compared only once.
    NumberMap<bool> compared;
    const auto matches = [&](const Instance& instance) {
      if (hashOf(instance.key) != hash) return false;
      auto [known, isNew] = compared.try_emplace(instance.key.bits, false);
      if (isNew) known.value() = textOf(instance.key) == event;
      return known.value();
    };
    wakeList(waiting_, hash, InstanceState::waiting, matches, wake);
  }
  template <class Wake> void wakeJoining(std::uint64_t task, Wake wake) {
    wakeList(
        joining_, task, InstanceState::joining, [&](const Instance& instance) { return instance.key.bits == task; },
        wake);
    joining_.erase(task);
  }

  bool hasJoiners() const { return !joining_.empty(); }

  /// Begins a frame: gives the instances that are ready, and starts an empty set for the next frame.
  PositionSet& takeReady() {
    ++round_;
    std::swap(current_, next_);
    next_.reserve(store_.size());
    return current_;
  }
  PositionSet& nextReady() { return next_; }

  /// The ids of the instances that a frame's budget left out, longest waiting first. Some may have been stopped since.
  std::deque<std::uint64_t>& backlog() { return backlog_; }

  /// Between frames: compacts the store and drops stale entries, once either is worth it.
  void tidy();
  /// Makes every index again from the store.
  void rebuild(std::int64_t now);
  /// Empties every index, and sets the time.
  void clear(std::int64_t now);
  /// Frees what an empty scheduler holds.
  void trim();

private:
  using Lists = NumberMap<std::vector<Position>>;

  void enterSuspended(Instance& instance, Position position);

  template <class Matches, class Wake>
  void wakeList(Lists& lists, std::uint64_t key, InstanceState state, Matches matches, Wake wake) {
    const auto found = lists.find(key);
    if (found == lists.end()) return;
    std::vector<Position>& list = found.value();
    listed_ -= list.size();
    std::size_t ahead = 8;
    std::erase_if(list, [&](Position position) {
      if (ahead < list.size() && list[ahead] < store_.size()) {
        PXD_PREFETCH(&store_[list[ahead]].id);
        PXD_PREFETCH(&store_[list[ahead]].cells[2]);
      }
      ++ahead;
      if (position >= store_.size() || store_[position].state != state) return true;
      Instance& instance = store_[position];
      if (!matches(instance)) return state != InstanceState::waiting || hashOf(instance.key) != key;
      wake(instance, position);
      return true;
    });
    listed_ += list.size();
  }

  InstanceStore& store_;
  Strands& strands_;
  std::uint64_t round_ = 1;
  std::int64_t now_ = 0;
  PositionSet current_;
  PositionSet next_;
  std::deque<std::uint64_t> backlog_;
  TimerWheel timers_;
  std::size_t sleepers_ = 0;
  Lists parked_;  ///< By program.
  Lists waiting_; ///< By the hash of the event's name.
  Lists joining_; ///< By task.
  std::size_t listed_ = 0;
};

} // namespace pxd::detail
