#pragma once

#include "generate/drafts.hpp"

namespace pxd::syntax {

/// Makes the code do the same in fewer opcodes. `strings` keeps the texts that folding makes.
void optimize(RoutineCode& code, Analysis& strings, Format target);

} // namespace pxd::syntax
