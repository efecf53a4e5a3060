#pragma once

// An instance is started, suspends and is woken any number of times, and ends. Each of those changes must reach both
// the store, which holds it, and the scheduler, which knows what it waits for. They all go through here, so that the
// two agree.
//
// A script whose start of another is refused for lack of room faults. It keeps its seat until the frame ends, as far as
// other scripts' starts go. Otherwise each such fault would make room for one more start, and a program that spawns
// itself twice would go on faulting by the million in every frame.

#include "code/stacks.hpp"
#include "interpret/surroundings.hpp"
#include "modules/library.hpp"

namespace pxd::detail {

class Lifecycle final : public Tasks {
public:
  Lifecycle(Heap& heap, const Limits& limits, Counters& counters, InstanceStore& store, Scheduler& scheduler,
            Library& library, const Stacks& stacks, const Turns& turns, Logger& log)
      : heap_(heap), limits_(limits), counters_(counters), store_(store), scheduler_(scheduler), library_(library),
        stacks_(stacks), turns_(turns), log_(log) {}
  ~Lifecycle() override;
  Lifecycle(const Lifecycle&) = delete;
  Lifecycle& operator=(const Lifecycle&) = delete;

  /// A ready instance whose parameters are zero, for the caller to fill. Null on failure, which `startFailure`
  /// explains.
  PXD_INLINE Instance* start(std::uint32_t program, const Code& code) {
    const bool isPlain = store_.hasRoom() && store_.liveCount() < limits_.instances &&
                         code.windowCells <= Instance::inlineCells && !code.image->retired &&
                         !log_.wants(LogLevel::info);
    if (!isPlain) return startAny(program, code);
    Instance* instance = store_.append();
    instance->begin(code.entry, ++counters_.lastId, program);
    scheduler_.enterReady(store_.size() - 1);
    return instance;
  }
  Instance* start(const Code& code) {
    return start(library_.programs().indexOf(code.image->moduleName, code.routine->name), code);
  }
  std::string startFailure() const { return explainRefusal(*refused_, obstacle_); }
  /// The same for a script. If it fails, the turn faults.
  Instance* start(Turn& turn, std::uint32_t program, const Code& code) {
    turn.chargeWindow(code.stackBase);
    turn.toll += tolls::start + tolls::walking(code.windowCells);
    Instance* child = store_.liveCount() < seats_ ? start(program, code) : nullptr;
    if (child == nullptr) refuse(turn, code);
    return child;
  }
  /// Call at the end of a frame.
  void freeSeats() { seats_ = allSeats; }
  Instance* spawn(Turn& turn, std::uint32_t program, const Code& code) override;

  PXD_INLINE void wake(Instance& instance, Position position, std::string_view reason) {
    scheduler_.leave(instance, position);
    if (instance.state == InstanceState::waiting) releaseString(heap_, instance.key);
    instance.state = InstanceState::ready;
    instance.key = {};
    scheduler_.enterReady(position);
    if (log_.wants(LogLevel::debug)) noteWaking(instance, reason);
  }
  /// Cuts short a sleep, a wait or a join. False if the instance is in none of them.
  bool wakeEarly(InstanceHandle handle);

  bool isAlive(InstanceHandle handle) const override { return store_.find(handle.id).has_value(); }
  /// False if it had already ended.
  bool stop(InstanceHandle handle) { return stopForToll(handle) > 0; }
  void stop(Turn& turn, InstanceHandle handle) override { turn.payForRelease(stopForToll(handle)); }
  /// Stops the instances of one module, or of all, and the engine's calls into it.
  void stopAll(std::optional<std::string_view> module);
  /// Stops all and, unless a turn is under way, frees the memory that they had.
  void reset();
  /// Counts the instances that were stopped.
  std::uint64_t stops() const { return stops_; }

  /// Removes an instance from the living, and wakes those that join it. Its stack must have been released.
  PXD_INLINE void markEnded(Instance& instance, Position position) {
    store_.markEnded(instance, position);
    if (instance.outdated) library_.noteCodeLeft();
    if (scheduler_.hasJoiners()) wakeJoiners(instance.id);
  }

private:
  static constexpr Position allSeats = UINT32_MAX;

  Instance* startAny(std::uint32_t program, const Code& code);
  static std::string explainRefusal(const Code& code, std::string_view obstacle);
  PXD_NOINLINE void refuse(Turn& turn, const Code& code);
  /// Gives 0 if it had already ended.
  std::uint64_t stopForToll(InstanceHandle handle);
  PXD_COLD void noteWaking(const Instance& instance, std::string_view reason);
  void wakeJoiners(std::uint64_t task);

  Heap& heap_;
  const Limits& limits_;
  Counters& counters_;
  InstanceStore& store_;
  Scheduler& scheduler_;
  Library& library_;
  const Stacks& stacks_;
  const Turns& turns_;
  Logger& log_;
  const Code* refused_ = nullptr;   ///< Of the last start that failed.
  std::string obstacle_;            ///< Why it did.
  Position seats_ = allSeats;       ///< Scripts can start others only while fewer than this live.
  std::string shortage_;            ///< What has run out in this frame.
  std::string refusal_;             ///< The last message, which a million more may need.
  const Code* explained_ = nullptr; ///< The program that it is about, if it tells of `shortage_`.
  std::uint64_t stops_ = 0;
};

} // namespace pxd::detail
