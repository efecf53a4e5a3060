#pragma once

// A script gets so many opcodes in a frame, so shorter code gets more done. The optimiser goes once over a routine's
// drafts, its instructions before they become bytes. It folds constants, drops dead code, replaces short runs by
// shorter ones, and shortens jumps.

#include "generate/drafts.hpp"

namespace pxd::syntax {

/// Makes the code do the same in fewer opcodes. `strings` keeps the texts that folding makes.
void optimize(RoutineCode& code, Analysis& strings, Format target);

} // namespace pxd::syntax
