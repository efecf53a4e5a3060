#pragma once

// What the fuzzers do with an input. The tests replay the inputs in findings/ through the same functions.

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace fuzz {

struct Target {
  std::string_view name;
  /// Throws if pxd breaks a promise.
  void (*run)(std::string_view input);
  /// A valid input to start from.
  std::string (*makeSeed)(unsigned number);
};

extern const std::array<Target, 4> targets;

} // namespace fuzz
