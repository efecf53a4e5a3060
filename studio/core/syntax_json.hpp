#pragma once

// The page shows a script as text and as blocks, but has no parser. It asks the real compiler, and these functions
// write what that has found as JSON: the syntax tree, the declarations, and the errors and warnings.
// `src/core/syntax.ts` declares the same shapes for the page.

#include "json.hpp"

#include <pxd/detail/analysis.hpp>

namespace studio {

/// Turns a text's byte offsets into the UTF-16 offsets that JavaScript counts in.
class Offsets {
public:
  explicit Offsets(std::string_view text);
  Json operator()(pxd::syntax::Range range) const;

private:
  std::vector<std::uint32_t> units_;
};

/// The main file's declarations and comments. The analysis must have no errors.
Json treeOf(const pxd::syntax::Analysis& analysis);
/// What all of the files declare, without bodies, and with the text of each `///` comment.
Json symbolsOf(const pxd::syntax::Analysis& analysis);
/// Errors and warnings. An error in an import is shown at the main file's start.
Json messagesOf(const pxd::syntax::Analysis& analysis);

} // namespace studio
