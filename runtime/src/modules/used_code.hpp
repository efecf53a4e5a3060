#pragma once

// A version of a module that a reload has replaced must live as long as an instance stands in it, or a function value
// that a script can still reach points into it, or such code imports a function that only this version has in that
// form.

#include "modules/library.hpp"

#include <unordered_set>

namespace pxd::detail {

struct UsedCode {
  std::unordered_set<const Image*> images;
  bool hasSearchedValues = false; ///< A retired version that can have function values is among them.
};

/// Only between frames.
UsedCode findUsedCode(std::span<const LoadedModule> modules, const InstanceStore& store, const Stacks& stacks);

} // namespace pxd::detail
