#pragma once

// A lambda's number changes when another is written before it, so its name does not say which it is in an edited
// version. Its label does, or else its code, or else the names and texts that it uses. Where only its neighbours are
// left to go by, or where the evidence disagrees, the pair is a guess, and the report says so.

#include "code/image.hpp"

namespace pxd::detail {

/// Writes all of a routine but its name, for a comparison with those of another version.
using Spelling = std::string (*)(const Code& code, const Image& other);

/// Fills in the lambdas among `counterparts`, which is by old routine, and has all the others. Gives, by old routine,
/// whether its pair is a guess.
std::vector<bool> pairLambdas(const Image& old, const Image& newest, std::vector<const Code*>& counterparts,
                              Spelling spelling);

} // namespace pxd::detail
