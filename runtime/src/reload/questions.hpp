#pragma once

// Some crossings ask a question: a latent call with a result, a wait, a join, or the call of a function that has a
// result and does one of those. Their partner in the edited code must ask the same one, or the answer would reach code
// that asked something else. These functions tell what a crossing asks.

#include "reload/line_up.hpp"
#include "reload/scopes.hpp"
#include "reload/version_map.hpp"

namespace pxd::detail {

/// The opcode with which a piece ends.
Instruction lastOf(const Code& code, const Piece& piece);

/// Fills in `Piece::question`. `versions` is given for old code, whose questions then differ from all of the newest
/// version's if a constant, an enum or a function in them has changed.
void findQuestions(const Code& code, const Scopes& scopes, VersionMap* versions, std::vector<Piece>& pieces);

enum class Asking : std::uint8_t { nothing, forMoment, forAnswer };
/// Of a crossing in old code. A wait and a join ask only for a moment.
Asking askingOf(VersionMap& versions, const Code& code, const Piece& crossing);

/// The innermost loop around a piece.
struct Loop {
  std::uint32_t head = 0;
  std::uint32_t depth = 0; ///< 0 outside all loops.
};
/// By piece.
std::vector<Loop> findLoops(const Code& code, std::span<const Piece> pieces);

/// The offset of the first statement that sets a string variable, and that the edited routine lacks. A loop after it
/// may go on asking with the old text. Empty if there is none.
std::optional<std::uint32_t> findChangedText(const Code& old, const Scopes& scopes, std::span<const Piece> oldPieces,
                                             std::span<const Piece> editedPieces);

} // namespace pxd::detail
