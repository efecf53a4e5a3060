#pragma once

// A turn that does not end on its budget ends in a suspension, at the script's end, or in a fault. A script can also be
// stopped from outside at any time. This part does what follows from each.
//
// A script that is stopped has ended at once. If it is in mid-turn, its stack is in use, so its cleanups wait until the
// opcode is over.

#include "frame/unwinder.hpp"

namespace pxd::detail {

/// What ending a turn or a script works with.
struct EndingParts : UnwindingParts {
  Heap& heap;
  InstanceStore& store;
  Library& library;
  Timing& timing;
  Unwinder& unwinder;
};

class Endings final : public Stopping, private EndingParts {
public:
  explicit Endings(const EndingParts& parts) : EndingParts(parts) {}

  void onEnd(std::function<void(InstanceHandle, std::string_view)> handler) { endHandler_.set(std::move(handler)); }
  bool hasEndHandler() const { return static_cast<bool>(endHandler_); }

  /// For the turn's instance, which is at `position`. Afterwards the turn has none.
  void conclude(Turn& turn, Position position, Exit exit);
  /// Each stack, string and list is checked as it grows, and their sum now and then. Gives the exit to conclude with.
  Exit auditMemory(Turn& turn, Instance& instance, Exit exit);

  /// A branch's handle stands for its script. False if that had already ended.
  bool stop(InstanceHandle handle);
  void stop(Turn& turn, InstanceHandle handle) override;
  void fail(InstanceHandle handle, std::string_view message) override;
  /// The engine need not hear that a latent call is cancelled which it has failed itself.
  void failFromOutside(Position position, std::string_view message, bool tellsOfCancel);
  std::size_t stopEntity(std::uint64_t entity);
  /// Stops the instances of one module, or of all, and the engine's calls into it.
  void stopAll(std::optional<std::string_view> module, bool runsCleanups);
  /// Stops all with no cleanups and, unless a turn is under way, frees the memory that they had.
  void reset();
  /// Counts the instances that were stopped.
  std::uint64_t stops() const { return stops_; }

private:
  // endings.cpp
  bool leavesEnds(Turn& turn, Exit exit);
  void suspend(Turn& turn, Position position, Exit exit);
  PXD_COLD void noteSuspension(const Instance& instance, Exit exit);
  void end(Turn& turn, Position position);
  void abort(Turn& turn, Position position);
  bool needsUnwinding(const Instance& script) const {
    return script.hasStrand || script.state == InstanceState::latent || stacks.isInRegion(script);
  }
  DroppedCall markEnded(Instance& script, Position position);

  // stopping.cpp
  Unwinder::Outcome stopScript(Position position, bool runsCleanups, const Turn* stopper);
  std::optional<Position> findScript(InstanceHandle handle) const;
  void chargeAndReport(const Unwinder::Outcome& outcome);

  Callback<InstanceHandle, std::string_view> endHandler_;
  std::uint64_t stops_ = 0;
};

} // namespace pxd::detail
