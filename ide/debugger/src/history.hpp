#pragma once

#include <pxd/script_manager.hpp>

#include <deque>
#include <map>

namespace pxd::debug {

/// The game as it was before each of its last frames.
class History {
public:
  struct Moment {
    Snapshot scripts;
    std::function<void()> restoreWorld;
    std::map<int, std::uint64_t> hits; ///< Of the breakpoints, so that a replay stops where the first run did.
    bool hasStopped = false;           ///< A breakpoint or a fault stopped the frame that follows it.
  };

  explicit History(ScriptManager& scripts) : scripts_(scripts) {}

  bool hasPresent() const { return !moments_.empty() && moments_.back().scripts.frame() == scripts_.frame(); }

  /// Between frames. It replaces the moments from this frame on, and the oldest give way to it.
  void add(std::function<void()> restoreWorld, std::map<int, std::uint64_t> hits) {
    Moment moment;
    const auto reuse = [&](Moment& old) { moment.scripts = std::move(old.scripts); };
    for (; !moments_.empty() && moments_.back().scripts.frame() >= scripts_.frame(); moments_.pop_back())
      reuse(moments_.back());
    for (; !moments_.empty() && isFull(); moments_.pop_front()) reuse(moments_.front());
    if (!scripts_.snapshot(moment.scripts)) return;
    moment.restoreWorld = std::move(restoreWorld);
    moment.hits = std::move(hits);
    moments_.push_back(std::move(moment));
  }

  /// During a frame.
  void noteStop() {
    if (hasPresent()) moments_.back().hasStopped = true;
  }

  /// The last moment before the start of `frame`, or null. With `far`, the last of them that has stopped, or else the
  /// first.
  const Moment* before(std::uint64_t frame, bool far) const {
    const Moment* found = nullptr;
    for (const Moment& moment : moments_) {
      if (moment.scripts.frame() < frame && (!far || found == nullptr || moment.hasStopped)) found = &moment;
    }
    return found;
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
  std::deque<Moment> moments_;
};

} // namespace pxd::debug
