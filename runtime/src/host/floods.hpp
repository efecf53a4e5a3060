#pragma once

// A script can cause records in the log without end. So the records of one kind are counted for each program, and the
// lines that a module's programs get are counted once more for the module. Each count drains away as frames pass. One
// that passes its limit is a flood, whose records are withheld until it has drained away.
//
// Nothing is counted across modules, so one module's flood never silences another.

#include <algorithm>
#include <cstdint>

namespace pxd::detail {

class FloodCount {
public:
  /// Counts a record, and gives 0 if it may be shown. Otherwise it gives how many this flood has withheld. The count
  /// falls by `drain` each second of a game that has 60 frames in it.
  std::uint64_t add(std::uint64_t frame, std::uint64_t limit, std::uint64_t drain) {
    constexpr std::uint64_t framesToDrain = 60;
    const std::uint64_t seconds = (frame - std::min(frame, frame_)) / framesToDrain;
    frame_ = std::min(frame, frame_ + seconds * framesToDrain);
    pressure_ -= std::min(pressure_, seconds * drain);
    if (pressure_ == 0) withheld_ = 0;
    pressure_ = std::min(pressure_ + 1, limit + 1);
    return pressure_ <= limit && withheld_ == 0 ? 0 : ++withheld_;
  }

  /// The log tells of a flood when it has withheld 1, 10, 100 and so on.
  static bool isWorthTelling(std::uint64_t withheld) {
    while (withheld >= 10 && withheld % 10 == 0) withheld /= 10;
    return withheld == 1;
  }

private:
  std::uint64_t pressure_ = 0;
  std::uint64_t frame_ = 0;
  std::uint64_t withheld_ = 0;
};

} // namespace pxd::detail
