#pragma once

// The verifier's last pass over a routine. It proves that regions nest, that each is closed on every path, and that
// nothing can wait inside one that is atomic.

#include <pxd/verifier.hpp>

namespace pxd::detail {

/// For a routine whose stacks are checked, once it is known which functions can suspend. Throws `Problem`.
void checkRegions(const Module& module, Proof& proof, std::uint32_t routine);

} // namespace pxd::detail
