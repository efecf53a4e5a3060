#pragma once

// To step back, the debugger puts the game back to the start of an earlier frame. So between frames it keeps a
// *moment*: a snapshot of the scripts, the engine's own copy of its world, and the counts of the breakpoints. This
// decides how many moments to keep, and which of them a step back leads to.

#include <pxd/detail/history.hpp>
#include <pxd/script_manager.hpp>

#include <map>

namespace pxd::debug {

class Past {
public:
  struct Moment {
    Snapshot scripts;
    std::function<void()> restoreWorld;
    std::map<int, std::uint64_t> hits; ///< Of the breakpoints, so that a replay stops where the first run did.
    bool hasStopped = false;           ///< A breakpoint or a fault stopped the frame that follows it.
  };

  explicit Past(ScriptManager& scripts) : scripts_(scripts) {}

  /// Whether the start of the frame that is running, or that runs next, is remembered.
  bool hasPresent() const { return !moments_.empty() && moments_.lastFrame() == scripts_.frame(); }
  bool hasMomentBefore(std::uint64_t frame) const { return !moments_.empty() && moments_.firstFrame() < frame; }

  /// Call it between frames. If there is no memory for a snapshot, this frame is left out.
  void add(std::function<void()> restoreWorld, std::map<int, std::uint64_t> hits) {
    const auto take = [&](Moment& moment) -> Result<std::uint64_t> {
      moment = {std::move(moment.scripts), std::move(restoreWorld), std::move(hits)};
      if (const Result<> taken = scripts_.snapshot(moment.scripts); !taken) return taken.error();
      return std::uint64_t{0}; // `isFull` goes by the manager's own count of bytes.
    };
    const auto needsRoom = [this] { return isFull(); };
    moments_.record(scripts_.frame(), needsRoom, take);
  }

  /// Notes that a breakpoint or a fault has stopped the frame that is running.
  void noteStop() {
    if (hasPresent()) moments_.newest().hasStopped = true;
  }

  // These two need `hasMomentBefore(frame)`.
  const Moment& lastBefore(std::uint64_t frame) const {
    return *moments_.lastBefore(frame, [](const Moment& /*moment*/) { return true; });
  }
  /// The start of the last earlier frame that was stopped or, if none was, the oldest moment.
  const Moment& lastStopBefore(std::uint64_t frame) const {
    const Moment* stopped = moments_.lastBefore(frame, [](const Moment& moment) { return moment.hasStopped; });
    return stopped != nullptr ? *stopped : moments_.nearest(0);
  }

private:
  static constexpr std::size_t mostFrames = 600;
  static constexpr std::size_t mostInstances = 1'000'000; ///< In all snapshots together.

  /// Snapshots count toward the manager's limit, and must leave the scripts their room.
  bool isFull() const {
    return moments_.size() >= mostFrames || scripts_.memoryUsed() > scripts_.limits().managerMemory / 4 ||
           (moments_.size() > 1 && moments_.size() * scripts_.instanceCount() >= mostInstances);
  }

  ScriptManager& scripts_;
  observe::History<Moment> moments_;
};

} // namespace pxd::debug
