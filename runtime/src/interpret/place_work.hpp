#pragma once

// The work of every opcode that reads or changes a place, for both interpreters.

#include "code/place_site.hpp"
#include "host/turn.hpp"
#include "schedule/counters.hpp"

namespace pxd::detail {

/// Gives up the operands that are owned, and writes the result.
PXD_NOINLINE void runPlace(Turn& turn, Counters& counters, const PlaceSite& site, Cell* window);

} // namespace pxd::detail
