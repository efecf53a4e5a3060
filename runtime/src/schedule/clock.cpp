#include "schedule/clock.hpp"

#include <algorithm>
#include <cmath>

namespace pxd::detail {

std::int64_t Clock::rateOf(double scale) {
  return scale == 0 ? 0 : std::max<std::int64_t>(std::llround(scale * unit), 1);
}

/// It is the product of the elapsed time and the rate, in parts that each fit 64 bits.
Clock Clock::movedTo(std::int64_t now) const {
  const std::int64_t elapsed = now - since;
  const std::int64_t whole = rate / unit;
  if (elapsed > (endOfTime - time) / (whole + 1)) return {rate, now, rate == 0 ? time : endOfTime, 0};
  const std::int64_t units = elapsed % unit * (rate % unit) + part;
  return {rate, now, time + elapsed * whole + elapsed / unit * (rate % unit) + units / unit, units % unit};
}

void Clock::setRate(std::int64_t now, std::int64_t newRate) {
  *this = movedTo(now);
  rate = newRate;
}

std::int64_t Clock::reaches(std::int64_t due) const {
  if (due <= time) return since;
  const double span = (static_cast<double>(due - time) * unit - static_cast<double>(part)) / static_cast<double>(rate);
  if (span >= static_cast<double>(endOfTime - since)) return endOfTime;
  std::int64_t when = since + static_cast<std::int64_t>(span);
  const auto hasPassed = [&](std::int64_t now) {
    const Clock then = movedTo(now);
    return then.time > due || (then.time == due && then.part > 0);
  };
  // For any span below some years, the estimate is off by less than this.
  constexpr int mostSteps = 4;
  for (int step = 0; step < mostSteps && when > since && hasPassed(when); ++step) --when;
  for (int step = 0; step < mostSteps && !hasPassed(when + 1); ++step) ++when;
  return std::min(when, endOfTime);
}

} // namespace pxd::detail
