#pragma once

#include <pxd/verifier.hpp>

namespace pxd::detail {

/// The module as so many files of C++, which must all be compiled into one program. A small module leaves the later
/// ones with only a comment. The log uses `name` to tell a module that has changed from one that never had native code.
Result<std::vector<std::string>> writeNativeSource(const VerifiedModule& module, std::string_view name,
                                                   std::size_t files = 1);

} // namespace pxd::detail
