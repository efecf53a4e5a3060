#pragma once

#include <pxd/detail/analysis.hpp>

namespace pxd::syntax {

struct Token {
  Word word = Word::end; ///< A soft word is a `name` here.
  bool startsLine = false;
  bool damaged = false; ///< The lexer has complained of it.
  NameId id = 0;        ///< Of a name or a keyword.
  Range range;
};

/// The file's tokens, and then one `Word::end`. It also lists the file's comments and line markers.
detail::LargeVector<Token> tokenize(Analysis& analysis, SourceFile& file);

} // namespace pxd::syntax
