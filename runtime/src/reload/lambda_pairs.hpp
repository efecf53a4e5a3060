#pragma once

// A lambda's number changes when another is written before it, so its name does not say which it is in an edited
// version. Its code and its neighbours do.

#include "code/image.hpp"

namespace pxd::detail {

/// Writes all of a routine but its name, for a comparison with those of another version.
using Spelling = std::string (*)(const Code& code, const Image& other);

/// Fills in the lambdas among `counterparts`, which is by old routine, and has all the others.
void pairLambdas(const Image& old, const Image& newest, std::vector<const Code*>& counterparts, Spelling spelling);

} // namespace pxd::detail
