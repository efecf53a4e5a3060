#pragma once

// Game time is whole microseconds, but a frame of 1/144 s is not. If each step were rounded by itself, the error would
// add up, and a second's sleep would end a frame late. So what is left of a microsecond is carried into the next step.
//
// The remainder is an integer, in units so chosen that the usual frame rates divide a second exactly. An engine's
// number for 1/144 s is itself rounded, to a float or to nanoseconds, so a step that close to a whole rate is taken as
// that rate.

#include <cstdint>

namespace pxd::detail {

inline constexpr std::int64_t unitsPerMicrosecond = std::int64_t{1024} * 27 * 5 * 7 * 11 * 13 * 17 * 19;

/// Gives the whole microseconds by which time moves on, at most `most`, and updates `remainder`, which stays within a
/// microsecond of zero. A step that is less than zero, or no number, counts as zero.
std::int64_t takeStep(double microseconds, std::int64_t most, std::int64_t& remainder);

} // namespace pxd::detail
