#pragma once

#include <pxd/module.hpp>

namespace pxd::detail {

/// A hash of a verified module's content. It leaves out what is only there to be shown: the names of source files,
/// line numbers, the names of local variables, and a table of types that has only enums.
std::uint64_t fingerprintOf(Module module);

} // namespace pxd::detail
