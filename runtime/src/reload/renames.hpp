#pragma once

// A routine whose name is gone was renamed if the newest version has one under a new name that is the same in all else.
//
// The same source need not give the same code: the patch may also change a constant or a global's type, or be compiled
// with other flags. If a program that sleeps were missed for that, it would run twice for ever. So routines that can
// sleep are also paired by their outline, which is what they do, without its numbers and types.

#include "code/image.hpp"

namespace pxd::detail {

/// By routine of the old version: the newest version's of the same name, or the one that it was renamed to, or null.
std::vector<const Code*> findCounterparts(const Image& old, const Image& newest);

} // namespace pxd::detail
