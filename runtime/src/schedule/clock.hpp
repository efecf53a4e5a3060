#pragma once

// A clock runs at some multiple of game time. It works in whole numbers and carries what is under a microsecond, so
// every platform wakes a slowed script in the same frame, and no error builds up.

#include <cstdint>

namespace pxd::detail {

/// Game time stops here, some 146,000 years in, so that no sum of times can overflow.
inline constexpr std::int64_t endOfTime = INT64_MAX / 2;
/// In microseconds.
inline constexpr std::int64_t longestSleep = std::int64_t{INT32_MAX} * 1000;

struct Clock {
  /// The rate of game time. Thousandths divide it, and so does each number up to 16.
  static constexpr std::int64_t unit = 720'720'000;
  static constexpr double largestScale = 1000;

  /// Only a scale of 0 gives 0.
  static std::int64_t rateOf(double scale);

  /// `now` is game time, and not before `since`.
  std::int64_t read(std::int64_t now) const { return rate == unit ? readAtUnitRate(now) : movedTo(now).time; }
  void setRate(std::int64_t now, std::int64_t newRate);
  /// The last game time at which it has not passed `due`. The rate must not be 0.
  std::int64_t reaches(std::int64_t due) const;

  std::int64_t rate = unit;
  std::int64_t since = 0; ///< At this game time ...
  std::int64_t time = 0;  ///< ... it showed this,
  std::int64_t part = 0;  ///< and so many units more.

private:
  std::int64_t readAtUnitRate(std::int64_t now) const {
    return now - since < endOfTime - time ? time + (now - since) : endOfTime;
  }
  Clock movedTo(std::int64_t now) const;
};

} // namespace pxd::detail
