#pragma once

// The verifier's checks of a module's table of types. They bound all that a type can make the runtime do by itself: how
// deep it goes into a value that is of no unbounded type, and how much it makes for a struct's first value.

#include <pxd/verifier.hpp>

namespace pxd::detail {

/// Throws `Problem`.
std::vector<TypeProof> checkTypes(const Module& module);
/// The same for the fields' first values and the parameters' defaults, once the routines' headers are checked.
void checkFirstValues(const Module& module, std::vector<TypeProof>& proofs);

} // namespace pxd::detail
