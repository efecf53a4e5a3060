#pragma once

// A tier that keeps cells in the processor's registers must know which ones to fetch when it enters a segment. A cell
// is live there if some path may read it before writing it. Operands on the stack are live, and so is the link to the
// caller. A variable that is counted is always live, since overwriting it, or returning, reads it in order to release
// it. So is a ref parameter.
//
// A save holds every variable, live or not, so a tier must still write back each one that it changes.

#include "code/image.hpp"
#include "code/segments.hpp"

namespace pxd::detail {

/// For each of the routine's segments: the cells of the window that are live at its start, in rising order.
std::vector<std::vector<std::uint32_t>> findLiveCells(const Code& code, std::span<const Segment> segments);

} // namespace pxd::detail
