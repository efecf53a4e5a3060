// The parser's handling of tokens and mistakes.

#include "parse/parser.hpp"

#include <fmt/core.h>

namespace pxd::syntax {
namespace {

/// What people type who come from other languages, and what to type here.
constexpr std::pair<std::string_view, std::string_view> foreignOperators[] = {
    {"and", "&&"}, {"or", "||"}, {"not", "!"}, {"mod", "%"}, {"===", "=="}, {"!==", "!="}, {"<>", "!="}, {"~=", "!="},
    {"=>", ">="},  {"=<", "<="}, {":=", "="},  {"**", "*"},  {"->", "."},   {"::", "."},   {"..", "+"}};

} // namespace

Parser::Parser(Analysis& analysis, SourceFile& file, std::uint32_t nestingLimit)
    : analysis_(analysis), file_(file), tokens_(tokenize(analysis, file)), nestingLimit_(nestingLimit) {}

void Parser::parseFile() {
  Appender<Symbol> append(file_.declarations);
  joinQualifiedNames();
  try {
    while (!sees(Word::end)) {
      const std::size_t start = at_;
      if (accept(Word::semicolon)) continue;
      seesExport() ? parseExport(append) : parseDeclaration(append);
      missingBrace_ = false;
      if (lost_) findNextDeclaration(start);
    }
  } catch (const TooDeep&) {
    file_.declarations = {};
    analysis_.lacksImport = true;
  }
}

const Token& Parser::take() {
  Token& token = tokens_[at_];
  if (std::exchange(halfToken_, false)) {
    lastEnd_ = ++token.range.begin;
    return token;
  }
  if (token.damaged) ++mistakes_;
  lastEnd_ = token.range.end;
  if (token.word != Word::end) ++at_;
  return token;
}

bool Parser::accept(Word word) {
  if (!sees(word)) return false;
  take();
  return true;
}

void Parser::split(Word half) {
  tokens_[at_].word = half;
  halfToken_ = true;
}

/// It also gives up at another token like the one before the `(`, so that many open ones take no quadratic time.
std::size_t Parser::afterParentheses(std::size_t ahead) const {
  if (peek(ahead).word != Word::openParen) return 0;
  const NameId before = peek(ahead - 1).id;
  for (std::size_t depth = 0;; ++ahead) {
    const Token& token = peek(ahead);
    if (token.word == Word::end || token.word == Word::semicolon ||
        (token.id == before && peek(ahead + 1).word == Word::openParen))
      return 0;
    if (token.word == Word::openParen) ++depth;
    if (token.word == Word::closeParen && --depth == 0) return ahead + 1;
  }
}

void Parser::skip() {
  if (sees(Word::name)) analysis_.skippedNames.push_back(peek().id);
  take();
}

std::size_t Parser::indentAt(std::uint32_t offset) const {
  constexpr std::size_t deepest = 256; // Keeps the time for a mistake independent of its line's length.
  return file_.source.line(file_.source.lineOf(offset)).substr(0, deepest).find_first_not_of(" \t");
}

void Parser::error(Range range, std::string message) {
  ++mistakes_;
  if (!lost_) analysis_.report(Severity::error, file_, range, std::move(message));
}

void Parser::stumble(std::string_view wanted) {
  const Token& found = peek();
  // The lexer has spoken if this line has a damaged token, which may well have swallowed what is missing.
  bool explained = at_ > 0 && tokens_[at_ - 1].damaged;
  for (std::size_t i = 0; !lost_ && i < 64 && (i == 0 || !peek(i).startsLine); ++i)
    explained = explained || peek(i).damaged;
  lost_ = lost_ || explained;
  if (explainForeignOperator()) return;
  if (found.startsLine && at_ > 0 && depth_ > 0) {
    error({lastEnd_, lastEnd_}, fmt::format("{} is missing here", wanted));
  } else if (found.word == Word::end) {
    error({lastEnd_, lastEnd_}, fmt::format("the file ends where {} should come", wanted));
  } else {
    error(found.range, fmt::format("expected {} here, not '{}'", wanted, file_.textOf(found.range).substr(0, 40)));
  }
  lost_ = true;
}

/// The lexer has read such an operator as a name or as two signs, and the parser stumbles at it or just after it.
bool Parser::explainForeignOperator() {
  if (lost_ || at_ == 0 || depth_ == 0) return false;
  const Range before = tokens_[at_ - 1].range;
  const Range found = peek().range;
  for (const Range range : {found, before, Range{before.begin, found.end}, Range{found.begin, peek(1).range.end}}) {
    for (const auto& [foreign, own] : foreignOperators) {
      if (file_.textOf(range) != foreign) continue;
      error(range, fmt::format("there is no operator '{}'; {}", foreign,
                               own == "*" ? "multiply, as in 'x * x'" : fmt::format("write '{}'", own)));
      lost_ = true;
      return true;
    }
  }
  return false;
}

void Parser::expect(Word word, std::string_view purpose) {
  if (!accept(word)) stumble(fmt::format("'{}'{}{}", spelling(word), purpose.empty() ? "" : " ", purpose));
}

void Parser::expectSemicolon() {
  if (accept(Word::semicolon)) {
    lost_ = false;
  } else if ((peek().startsLine || sees(Word::closeBrace)) && !lost_ && !tokens_[at_ - 1].damaged) {
    error({lastEnd_, lastEnd_}, "a ';' is missing here");
  } else {
    stumble("';'");
  }
}

Name Parser::expectName(std::string_view what) {
  const Token& token = peek();
  if (isKeyword(token.word) && !token.startsLine && !lost_) {
    error(token.range, fmt::format("'{}' is a word of the language, so it cannot be {}; choose another",
                                   spelling(token.word), what));
  } else if (token.word != Word::name) {
    stumble(what);
    return {0, {lastEnd_, lastEnd_}};
  } else if (!file_.aliases.empty() && analysis_.names[token.id].find('.') != std::string_view::npos) {
    error(token.range, fmt::format("this names something of another module, so it cannot be {}", what));
    return {0, take().range};
  }
  return {take().id, token.range};
}

void Parser::deepen() {
  if (++depth_ <= nestingLimit_) return;
  analysis_.report(Severity::error, file_, peek().range,
                   fmt::format("this is nested deeper than the nesting limit of {}; move part of it into a function "
                               "or a variable",
                               nestingLimit_));
  throw TooDeep{};
}

} // namespace pxd::syntax
