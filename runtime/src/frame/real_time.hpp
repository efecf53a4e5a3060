#pragma once

// For an engine that gives no time to `handleScripts`, this measures the real time from one frame to the next.

#include <algorithm>
#include <chrono>
#include <optional>

namespace pxd::detail {

class RealTime {
public:
  /// The whole microseconds since the last call. The rest counts toward the next.
  std::chrono::microseconds takeElapsed() {
    if (!last_) {
      last_ = Clock::now();
      return {};
    }
    const std::chrono::microseconds elapsed = passed();
    *last_ += elapsed;
    return elapsed;
  }
  /// Keeps so much of the time that has passed out of the next `takeElapsed`.
  void skip(std::chrono::microseconds duration) {
    if (last_) *last_ += std::clamp(duration, std::chrono::microseconds(0), passed());
  }
  void restart() { last_.reset(); }

private:
  using Clock = std::chrono::steady_clock;

  std::chrono::microseconds passed() const {
    return std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - *last_);
  }

  std::optional<Clock::time_point> last_;
};

} // namespace pxd::detail
