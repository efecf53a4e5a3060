#pragma once

#include <cstdint>

namespace pxd {

/// The most bytes that are read of a file, unless a limit says otherwise.
inline constexpr std::uint64_t defaultFileLimit = std::uint64_t{256} << 20;

} // namespace pxd
