#pragma once

// Most lines that are typed in the editor's debug console are expressions. A few are *actions*, which do to the game
// what its engine could: they start a program, or fire a trigger or an event.

#include "scope.hpp"

namespace pxd::debug {

/// Does a whole line of `spawn PROGRAM(...)`, `emit(...)` or `:trigger KIND [SUBJECT]`, and says what came of it.
/// Gives nothing for any other line, and throws a `Refusal` for a wrong one.
std::optional<std::string> act(const std::string& line, const Scope& scope);

} // namespace pxd::debug
