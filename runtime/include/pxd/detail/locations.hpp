#pragma once

// The runtime knows where a script is as an offset into its module's code. People know it as a file and a line, which
// is called a *location*. These turn the first into the second, in the same way for every tool that shows one.

#include <pxd/inspection.hpp>
#include <pxd/module.hpp>

namespace pxd::observe {

struct Location {
  std::string_view file;  ///< The source; without a line table, the binary. It lives as long as the module.
  std::uint32_t line = 0; ///< 0 without a line table.
};

PXD_API Location locationOf(const Module& module, std::uint32_t offset);

/// The compiler makes some routines and variables for itself, and puts their names in parentheses.
inline bool isInternal(std::string_view name) { return !name.empty() && name.front() == '('; }

/// A phrase for each level of a fault's call stack: `in open (door.prg:12)`, and then `called from ...`. Where levels
/// are left out, one more says `... 7 more calls`.
PXD_API std::vector<std::string> describeCallStack(const Fault& fault);

} // namespace pxd::observe
