#pragma once

// An instance is started, suspends and is woken any number of times, and ends. Each of those changes must reach both
// the store, which holds it, and the scheduler, which knows what it waits for. They all go through here, so that the
// two agree.
//
// A script whose start of another is refused for lack of room faults. It keeps its seat until the frame ends, as far as
// other scripts' starts go. Otherwise each such fault would make room for one more start, and a program that spawns
// itself twice would go on faulting by the million in every frame.

#include "code/stacks.hpp"
#include "frame/timing.hpp"
#include "interpret/surroundings.hpp"

namespace pxd::detail {

class Lifecycle final : public Tasks {
public:
  Lifecycle(Heap& heap, const Limits& limits, Counters& counters, InstanceStore& store, Scheduler& scheduler,
            Strands& strands, Library& library, const Stacks& stacks, Timing& timing, Logger& log)
      : heap_(heap), limits_(limits), counters_(counters), store_(store), scheduler_(scheduler), strands_(strands),
        library_(library), stacks_(stacks), timing_(timing), log_(log) {}
  ~Lifecycle() override;
  Lifecycle(const Lifecycle&) = delete;
  Lifecycle& operator=(const Lifecycle&) = delete;

  /// A ready instance whose parameters are zero, for the caller to fill. Null on failure, which `startFailure`
  /// explains.
  PXD_INLINE Instance* start(std::uint32_t program, const Code& code) {
    const bool isPlain = store_.hasRoom() && store_.liveCount() < limits_.instances && code.startsPlainly &&
                         !code.image->retired && !code.image->isClosing && !timing_.hasExceptions() &&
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
  /// The same for a script. If it fails, the turn faults, unless the module is being unloaded.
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
  Instance* spawnFor(Turn& turn, std::uint32_t program, const Code& code, std::uint64_t entity) override;
  /// These two are for the instance that has just been started.
  void adoptNewest(std::uint64_t entity) { timing_.adopt(store_[store_.size() - 1], store_.size() - 1, entity); }
  void discardNewest();

  /// A ready branch of the activation, at `pc`, which the scheduler does not know yet. Null after a fault.
  Strand* startBranch(Turn& turn, Strand& parent, const Activation& activation, std::uint32_t pc);
  /// For one that has no branch and no listener left. Gives the toll.
  std::uint64_t endBranch(Strand& branch);

  PXD_INLINE void wake(Instance& instance, Position position, std::string_view reason) {
    scheduler_.leave(instance, position);
    if (instance.state == InstanceState::waiting) releaseString(heap_, instance.key);
    instance.state = InstanceState::ready;
    instance.key = {};
    scheduler_.enterReady(instance, position);
    if (log_.wants(LogLevel::debug)) noteWaking(instance, reason);
  }
  /// Cuts short a sleep, a wait or a join. False if the instance is in none of them.
  bool wakeEarly(InstanceHandle handle);

  bool isAlive(InstanceHandle handle) const override { return store_.find(handle.id).has_value(); }
  const Clock* clockOf(const Instance& instance) const override { return timing_.clockOf(instance); }

  /// Removes an instance from the living, and wakes those that join it. Its stack must have been released.
  PXD_INLINE void markEnded(Instance& instance, Position position) {
    store_.markEnded(instance, position);
    if (instance.outdated) library_.noteCodeLeft();
    if (scheduler_.hasJoiners()) wakeJoiners(instance.id);
  }

private:
  static constexpr Position allSeats = UINT32_MAX;

  /// With zeros for its variables. Null if there is no room, which `obstacle_` explains.
  Instance* append(std::uint32_t program, const Code& code);
  Instance* startAny(std::uint32_t program, const Code& code);
  static std::string explainRefusal(const Code& code, std::string_view obstacle);
  PXD_NOINLINE void refuse(Turn& turn, const Code& code);
  PXD_COLD void noteWaking(const Instance& instance, std::string_view reason);
  void wakeJoiners(std::uint64_t task);

  Heap& heap_;
  const Limits& limits_;
  Counters& counters_;
  InstanceStore& store_;
  Scheduler& scheduler_;
  Strands& strands_;
  Library& library_;
  const Stacks& stacks_;
  Timing& timing_;
  Logger& log_;
  const Code* refused_ = nullptr;   ///< Of the last start that failed.
  std::string obstacle_;            ///< Why it did.
  Position seats_ = allSeats;       ///< Scripts can start others only while fewer than this live.
  std::string shortage_;            ///< What has run out in this frame.
  std::string refusal_;             ///< The last message, which a million more may need.
  const Code* explained_ = nullptr; ///< The program that it is about, if it tells of `shortage_`.
};

} // namespace pxd::detail
