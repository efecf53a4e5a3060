#pragma once

#include <pxd/module.hpp>

namespace pxd::detail {

/// A verified module's content as bytes. It leaves out what is only there to be shown: the names of source files,
/// line numbers, the names of local variables, and a table of types that has only enums.
std::string contentOf(Module module);
/// A hash of that.
std::uint64_t fingerprintOf(Module module);

} // namespace pxd::detail
