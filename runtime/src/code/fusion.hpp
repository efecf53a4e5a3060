#pragma once

// Going from one op to the next costs about as much as a simple op's work. So common pairs are fused: the first op does
// the work of both.

#include "code/fast_ops.hpp"

#include <span>

namespace pxd::detail {

/// Gives ops the kinds that also do the work of the op after them. No op moves, so all that points to one stays good.
void fuse(std::span<Op> ops);

} // namespace pxd::detail
