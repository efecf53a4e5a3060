#include "schedule/clock_step.hpp"

#include <algorithm>
#include <cmath>

namespace pxd::detail {

namespace {

constexpr std::int64_t second = 1'000'000;

/// For a step of less than an hour.
std::int64_t fractionOf(double microseconds, std::int64_t whole) {
  const double floatError = microseconds * 0x1p-24;
  if (std::fabs(microseconds - static_cast<double>(whole)) <= floatError) return 0;
  const double rate = std::round(second / microseconds);
  if (rate >= 1 && rate <= 2000 && std::fabs(microseconds - second / rate) <= std::max(floatError, 0.001)) {
    const auto frames = static_cast<std::int64_t>(rate);
    return (second * unitsPerMicrosecond + frames / 2) / frames - whole * unitsPerMicrosecond;
  }
  return std::llround((microseconds - static_cast<double>(whole)) * unitsPerMicrosecond);
}

} // namespace

std::int64_t takeStep(double microseconds, std::int64_t most, std::int64_t& remainder) {
  if (microseconds >= static_cast<double>(most)) return most;
  if (std::isnan(microseconds) || microseconds <= 0) return 0;
  const std::int64_t whole = std::llround(microseconds);
  if (whole < 3600 * second) remainder += fractionOf(microseconds, whole);
  // Not quite a half, on which the sums of some rates fall, and where the smallest error would tip them either way.
  constexpr std::int64_t half = unitsPerMicrosecond / 2 - unitsPerMicrosecond / 8192;
  const std::int64_t carried = remainder >= half ? 1 : remainder < half - unitsPerMicrosecond && whole > 0 ? -1 : 0;
  remainder -= carried * unitsPerMicrosecond;
  return whole + carried;
}

} // namespace pxd::detail
