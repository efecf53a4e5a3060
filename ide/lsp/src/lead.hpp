#pragma once

#include <pxd/detail/lexer.hpp>

#include <algorithm>

namespace pxd::lsp {

using syntax::Word;

/// The tokens of a text that is cut off at the cursor.
class Lead {
public:
  struct Bracket {
    std::size_t token;
    std::size_t commas = 0;
  };

  Lead(std::string_view text, bool stringsSpanLines) : size_(text.size()) {
    // The lexer gives up on a `$"` that is still open, so its holes are closed for it.
    constexpr int deepestHole = 4;
    std::string closed(text);
    for (int holes = 0; holes <= deepestHole; ++holes, closed += "}\"") {
      read(closed, stringsSpanLines);
      if (!back().damaged || back().range.end < size_ || !textOf(back()).starts_with("$\"")) break;
    }
    while (!tokens.empty() && tokens.back().range.begin >= size_) tokens.pop_back();
  }

  /// The token that stands `distance` before the last one. Before the first token, it gives a `Word::end`.
  const syntax::Token& back(std::size_t distance = 0) const {
    static const syntax::Token nothing;
    return distance < tokens.size() ? tokens[tokens.size() - 1 - distance] : nothing;
  }
  std::string_view textOf(const syntax::Token& token) const { return file_->textOf(token.range); }
  bool touchesCursor(const syntax::Token& token) const { return token.word != Word::end && token.range.end >= size_; }

  bool isInComment() const {
    if (file_->comments.empty() || file_->comments.back().end < size_) return false;
    return file_->textOf(file_->comments.back()).starts_with("//") || touchesCursor(back());
  }
  bool isInText() const {
    const Word word = back().word;
    return touchesCursor(back()) &&
           (word == Word::string || word == Word::templateBegin || word == Word::templateText || word == Word::holeEnd);
  }
  bool isInBraces() const {
    const auto count = [&](Word word) {
      return std::count_if(tokens.begin(), tokens.end(), [&](const syntax::Token& each) { return each.word == word; });
    };
    return count(Word::openBrace) > count(Word::closeBrace);
  }

  /// The brackets that are still open in the last statement, outermost first.
  std::vector<Bracket> openBrackets() const {
    std::vector<Bracket> open;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const Word word = tokens[i].word;
      if (word == Word::semicolon || word == Word::openBrace || word == Word::closeBrace) open.clear();
      if (word == Word::openParen || word == Word::openBracket) open.push_back({i});
      if (open.empty()) continue;
      if (word == Word::comma) ++open.back().commas;
      if (word == Word::closeParen || word == Word::closeBracket) open.pop_back();
    }
    return open;
  }

  detail::LargeVector<syntax::Token> tokens;

private:
  void read(const std::string& text, bool stringsSpanLines) {
    syntax::Analysis scratch;
    scratch.stringsSpanLines = stringsSpanLines;
    tokens = syntax::tokenize(scratch, file_.emplace(detail::SourceText({}, text)));
    tokens.pop_back();
  }

  std::size_t size_;
  std::optional<syntax::SourceFile> file_;
};

} // namespace pxd::lsp
