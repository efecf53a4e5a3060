#pragma once

// The lines of the console that act on the game as its engine could: they start programs, and fire triggers and events.

#include "scope.hpp"

namespace pxd::debug {

/// Does a whole line of `spawn PROGRAM(...)`, `emit(...)` or `:trigger KIND [SUBJECT]`, and says what came of it.
/// Gives nothing for any other line, and throws a `Refusal` for a wrong one.
std::optional<std::string> act(const std::string& line, const Scope& scope);

} // namespace pxd::debug
