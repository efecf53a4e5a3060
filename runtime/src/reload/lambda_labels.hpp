#pragma once

// A lambda has no name, but the code that makes it says what it is for. In `acts = {"buy": () => ...}`, its *home* is
// the variable `acts`, and its *key* is "buy". Together they are its label.

#include "code/image.hpp"

namespace pxd::detail {

/// Each part is a hash, or 0 if the code does not say.
struct LambdaLabel {
  /// The variable or the parameter that takes it, and the fields on the way there.
  std::uint64_t home = 0;
  /// The constant keys and indices on that way. Of a struct or a call, the first constant text or enum beside it.
  std::uint64_t key = 0;
};

/// By routine.
std::vector<LambdaLabel> labelLambdas(const Image& image);

} // namespace pxd::detail
