#pragma once

// Lining up two versions of a routine, as `diff` lines up two files. Each is a list of pieces, one for each statement
// or call. Equal pieces count most, and crossings of one kind count a little. A crossing gets a partner only if every
// best way to line the lists up gives it the same one.

#include <cstdint>
#include <functional>
#include <span>

namespace pxd::detail {

struct Piece {
  std::uint64_t content = 0; ///< The hash of its spelling.
  std::uint64_t kind = 0; ///< Of one that ends with a crossing: the hash of that opcode and whom it calls. Otherwise 0.
  std::uint64_t question = 0;  ///< Of a crossing: the hash of all that says what it asks for.
  std::uint32_t statement = 0; ///< The last offset before its end at which the stack is empty.
  std::uint32_t end = 0;
};

/// Calls `pair(old, edited)` for the pieces that are sure partners. Those that are no crossings may be left out.
void lineUp(std::span<const Piece> old, std::span<const Piece> edited,
            const std::function<void(const Piece&, const Piece&)>& pair);

} // namespace pxd::detail
