#pragma once

// The plain numbers among a manager's state. A save holds them, and a rewind brings them back.

#include <cstdint>

namespace pxd::detail {

struct Counters {
  std::uint64_t frame = 0;
  std::uint64_t random = 0;
  std::uint64_t lastId = 0;
  std::uint64_t lastTicket = 0;
  std::int64_t timeRemainder = 0; ///< What `takeStep` carries from frame to frame.

  /// SplitMix64. Its whole state is one number, and any seed is as good as another.
  std::uint64_t nextRandom() {
    std::uint64_t mixed = random += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31);
  }
};

} // namespace pxd::detail
