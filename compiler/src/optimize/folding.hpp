#pragma once

// Folding works out, while compiling, what depends on constants alone. It uses the interpreters' own arithmetic, so the
// result is the one that running the code would give.

#include "generate/drafts.hpp"

namespace pxd::syntax {

/// If `draft` is a calculation whose operands are constants at the end of `drafts`, puts its result in their place.
/// What would fault is left to fault at run time.
bool foldCalculation(std::vector<Draft>& drafts, const Draft& draft, Analysis& strings);

/// If `jump` tests constants at the end of `drafts`, removes them and says whether it is taken.
std::optional<bool> foldTest(std::vector<Draft>& drafts, const Draft& jump);

/// Joins the constants that stand side by side among the last operands of a `concat`, and lowers its count.
void mergeTexts(std::vector<Draft>& drafts, Draft& concat, Analysis& strings);

} // namespace pxd::syntax
