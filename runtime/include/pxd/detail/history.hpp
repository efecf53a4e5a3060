#pragma once

// A tool goes back in time by keeping the game as it was before each of its last frames. One such copy is a *moment*:
// a `Snapshot` of the scripts, and whatever else the tool must put back with it. A history holds moments in the order
// of their frames. The oldest make room for new ones, and to record a frame again forgets all that had followed it.

#include <pxd/result.hpp>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <utility>

namespace pxd::observe {

template <class Moment> class History {
public:
  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  /// The sum of the sizes that `record` was told for the moments that are still here.
  std::uint64_t bytes() const { return bytes_; }

  // These four need a history that is not empty.
  std::uint64_t firstFrame() const { return entries_.front().frame; }
  std::uint64_t lastFrame() const { return entries_.back().frame; }
  Moment& newest() { return entries_.back().moment; }
  /// The moment of that frame, or of the nearer end. It counts from the first, so no frame between may be missing.
  const Moment& nearest(std::uint64_t frame) const {
    const std::uint64_t index = std::min<std::uint64_t>(std::max(frame, firstFrame()) - firstFrame(), size() - 1);
    return entries_[static_cast<std::size_t>(index)].moment;
  }

  /// The newest moment of an earlier frame for which `isWanted` holds, or null.
  template <class IsWanted> const Moment* lastBefore(std::uint64_t frame, IsWanted isWanted) const {
    const auto found = std::find_if(entries_.rbegin(), entries_.rend(),
                                    [&](const Entry& entry) { return entry.frame < frame && isWanted(entry.moment); });
    return found != entries_.rend() ? &found->moment : nullptr;
  }

  /// Replaces the moments from `frame` on with a new one, after dropping the oldest for as long as `isFull()`.
  ///
  /// `take(Moment&)` fills in the new moment, and gives its size in bytes as a `Result<std::uint64_t>`. It is handed
  /// the last moment that was dropped, if any was, so that it can reuse the buffers. If it fails, nothing is added.
  template <class IsFull, class Take> Result<> record(std::uint64_t frame, IsFull isFull, Take take) {
    Moment moment;
    while (!empty() && lastFrame() >= frame) moment = dropNewest();
    while (!empty() && isFull()) moment = dropOldest();
    const Result<std::uint64_t> taken = take(moment);
    if (!taken) return taken.error();
    entries_.push_back({frame, *taken, std::move(moment)});
    bytes_ += *taken;
    return {};
  }

  void forgetAfter(std::uint64_t frame) {
    while (!empty() && lastFrame() > frame) dropNewest();
  }

  void clear() {
    entries_.clear();
    bytes_ = 0;
  }

private:
  struct Entry {
    std::uint64_t frame;
    std::uint64_t bytes;
    Moment moment;
  };

  Moment dropNewest() {
    bytes_ -= entries_.back().bytes;
    Moment moment = std::move(entries_.back().moment);
    entries_.pop_back();
    return moment;
  }

  Moment dropOldest() {
    bytes_ -= entries_.front().bytes;
    Moment moment = std::move(entries_.front().moment);
    entries_.pop_front();
    return moment;
  }

  std::deque<Entry> entries_;
  std::uint64_t bytes_ = 0;
};

} // namespace pxd::observe
