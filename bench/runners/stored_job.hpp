#pragma once

#include "runner.hpp"

namespace bench {

/// Times one `case` of work on stored state, at one `size`: a reload, a restore over patches, or `pxd inspect`.
void measureStoredState(const Request& request);

} // namespace bench
