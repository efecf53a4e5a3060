#pragma once

// A script that stands in a call may hold values that it has taken from its variables: the `ref` arguments, which go
// back to their places afterwards, and the operands of the expression around the call. Pieces are spelled without their
// variables, so `rest(gold)` and `rest(gems)` look alike. Here the pieces that hold such values get the names, so that
// what came from one variable never ends up in another.

#include "reload/line_up.hpp"
#include "reload/scopes.hpp"

namespace pxd::detail {

/// By piece: the hash of the places from which it holds values, or 0. The piece of a call with `ref` arguments also
/// gets its `statement` moved back, to where the indices of their places are worked out.
std::vector<std::uint64_t> findHeldValues(const Code& code, const Scopes& scopes, std::span<Piece> pieces);

/// For two routines with the same opcodes: whether a name that both have belongs to other slots now.
bool namesChangeSlots(const Code& old, const Code& edited);

} // namespace pxd::detail
