#pragma once

// A script's time is counted in opcodes, so that it is the same on every machine. An opcode whose work grows with its
// data is charged as several. These numbers decide in which frame things happen, so they are part of the language.

#include <cstdint>

namespace pxd::detail {

/// Work on fewer bytes than this is an ordinary opcode. Beyond it, each `bytesPerOpcode` count as one more.
inline constexpr std::uint64_t freeBytes = 4096;
inline constexpr std::uint64_t bytesPerOpcode = 256;

} // namespace pxd::detail
