#pragma once

#include <pxd/profiler.hpp>

namespace pxd::detail {

/// A stretch of time in a profiler's trace.
struct Slice {
  enum Kind : std::uint8_t { frame, turn, fullTurn, engineCall, function };

  std::chrono::nanoseconds begin;
  std::chrono::nanoseconds end;
  std::uint64_t subject; ///< The number of the frame, or the instance.
  std::uint64_t opcodes;
  std::uint32_t row; ///< Among the profile's programs or functions.
  Kind kind;
};

/// `slices` are in the order of their beginnings, and their rows are those of `names`.
std::string toTraceEvents(const std::vector<Slice>& slices, const Profile& names);

} // namespace pxd::detail
