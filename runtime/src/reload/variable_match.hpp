#pragma once

// Which variable of an edited routine is which of the old one, among those in scope at two matching offsets. They go by
// name, and where a name stands twice, by type and order. What is then left over is paired only where a name cannot
// have been meant to change anything: a parameter in the same position, one of the compiler's own variables, or the
// same slot of the same code.

#include "reload/scopes.hpp"

namespace pxd::detail {

struct VariableMatch {
  /// Each variable of the edited routine, in the order of the declarations, and the old one that it is, or null.
  std::vector<std::pair<const LocalName*, const LocalName*>> pairs;
  std::vector<const LocalName*> gone;
  std::string_view inDoubt; ///< A name of which it is not certain which variable is which.
};

VariableMatch matchVariables(const Scopes& old, std::uint32_t oldOffset, const Scopes& edited,
                             std::uint32_t editedOffset, bool hasSameCode);

/// The variables that have no name anywhere, and whose value can outlast a crossing, by slot and type.
std::vector<Variable> namelessVariables(const Code& code);

} // namespace pxd::detail
