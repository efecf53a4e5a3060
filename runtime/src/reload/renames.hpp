#pragma once

// A routine whose name is gone was renamed if the newest version has one under a new name that is the same in all else.
//
// The same source need not give the same code: the patch may also change a constant or a global's type, or be compiled
// with other flags. If a program that sleeps were missed for that, it would run twice for ever. So routines that can
// sleep are also paired by their outline, which is what they do, without its numbers and types.

#include "code/image.hpp"

namespace pxd::detail {

/// Both are by routine of the old version.
struct Counterparts {
  /// The newest version's of the same name, or the one that it was renamed to, or null.
  std::vector<const Code*> routines;
  std::vector<bool> guesses; ///< It is a lambda, and its counterpart may be another.
};

Counterparts findCounterparts(const Image& old, const Image& newest);

} // namespace pxd::detail
