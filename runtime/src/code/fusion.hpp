#pragma once

#include "code/fast_ops.hpp"

#include <span>

namespace pxd::detail {

/// Gives ops the kinds that also do the work of the op after them. No op moves, so all that points to one stays good.
void fuse(std::span<Op> ops);

} // namespace pxd::detail
