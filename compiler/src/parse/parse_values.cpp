// Lambdas, maps and arguments. Each is told from older syntax by looking ahead.

#include "other_languages.hpp"
#include "parse/parser.hpp"

#include <fmt/core.h>

namespace pxd::syntax {

/// To the lexer, `=>` is two signs.
bool Parser::seesArrow(std::size_t ahead) const {
  return peek(ahead).word == Word::assign && peek(ahead + 1).word == Word::greater &&
         peek(ahead).range.end == peek(ahead + 1).range.begin;
}

bool Parser::seesLambda() const {
  std::size_t ahead = 1;
  while (peek(ahead).word != Word::closeParen) {
    if (peek(ahead).word == Word::constWord || (peek(ahead).id == idOf(Word::refWord) && typeLength(ahead + 1) > 0))
      ++ahead;
    const std::size_t length = typeLength(ahead);
    if (length == 0) return false;
    ahead += length;
    if (peek(ahead).word == Word::name) ++ahead;
    if (peek(ahead).word != Word::comma) break;
    ++ahead;
  }
  return peek(ahead).word == Word::closeParen && seesArrow(ahead + 1);
}

/// A parameter may lack its type, and a single one of those its parentheses.
Expression& Parser::parseLambda() {
  file_.isClassic = false;
  Expression& expression = makeExpression(Expression::lambda, peek().range.begin);
  Symbol& lambda = makeSymbol(Symbol::lambda);
  expression.symbol = &lambda;
  lambda.infersResult = true;
  const bool hasParentheses = accept(Word::openParen);
  Appender<Symbol> append(lambda.members);
  for (bool more = !sees(Word::closeParen); more && !lost_; more = hasParentheses && accept(Word::comma)) {
    const Word next = peek(1).word;
    if (next == Word::comma || next == Word::closeParen || next == Word::assign) {
      Symbol& parameter = append(makeSymbol(Symbol::parameter));
      parameter.name = expectName("a parameter's name");
    } else {
      append(parseParameter());
    }
  }
  if (hasParentheses) expect(Word::closeParen, "after the parameters");
  lambda.name.range = {peek().range.begin, peek(1).range.end};
  expect(Word::assign);
  expect(Word::greater);
  if (!lost_ && sees(Word::openBrace)) {
    const Level level(*this);
    const std::size_t mistakes = mistakes_;
    lambda.body = &parseBlock();
    lambda.bodyDamaged = mistakes_ != mistakes;
    lost_ = missingBrace_;
  } else {
    lambda.value = &parseExpression();
  }
  lambda.range = finish(expression).range;
  return expression;
}

/// Any other `{` is more likely a block after a mistake, or a list as C writes it.
bool Parser::seesMap() const {
  constexpr std::size_t longestKey = 256;
  if (!sees(Word::openBrace)) return false;
  int depth = 0;
  for (std::size_t ahead = 1; ahead < longestKey; ++ahead) {
    const Word word = peek(ahead).word;
    if (word == Word::openParen || word == Word::openBracket || word == Word::openBrace) ++depth;
    if (word == Word::closeParen || word == Word::closeBracket || word == Word::closeBrace) --depth;
    if (depth == 0 && word == Word::colon) return true;
    if (depth < 0 || word == Word::end || (depth == 0 && (word == Word::comma || word == Word::semicolon)))
      return ahead == 1 && word == Word::closeBrace;
  }
  return true;
}

Expression& Parser::parseMap() {
  file_.isClassic = false;
  Expression& map = makeExpression(Expression::map, take().range.begin);
  Appender<Expression> append(map.operands);
  while (!lost_ && !sees(Word::closeBrace)) {
    append(parseExpression());
    expect(Word::colon, "between the key and its value");
    append(parseExpression());
    if (!accept(Word::comma)) break;
  }
  if (!sees(Word::closeBrace)) stumble("',' or '}'");
  // Left behind, the map's `}` would seem to end a block.
  for (int depth = 0; !sees(Word::semicolon) && !sees(Word::end) && !seesTopLevel(); skip()) {
    depth += sees(Word::openBrace) ? 1 : sees(Word::closeBrace) ? -1 : 0;
    if (depth < 0) break;
  }
  accept(Word::closeBrace);
  return finish(map);
}

Expression& Parser::parseArgument() {
  Name* label = nullptr;
  if (sees(Word::name) && peek(1).word == Word::colon && peek(2).word != Word::colon) {
    label = &(analysis_.make<Name>() = {peek().id, peek().range});
    take();
    take();
  }
  const bool saysRef = seesSoft(Word::refWord) && peek(1).word == Word::name;
  if (saysRef) take();
  if (saysRef || label != nullptr) file_.isClassic = false;
  Expression& argument = parseExpression();
  argument.label = label;
  argument.saysRef = saysRef;
  return argument;
}

bool Parser::seesNew() const {
  return (peek(1).word == Word::name || isTypeWord(peek(1).word)) && !peek(1).startsLine && seesText("new");
}

Expression& Parser::explainNew() {
  const std::string_view type = file_.textOf(peek(1).range).substr(0, 40);
  const std::string_view foreign = adviceOnForeignType(type);
  error(peek().range, "there is no 'new'" +
                          (!foreign.empty()                    ? fmt::format(", and no type '{}'; {}", type, foreign)
                           : peek(2).word == Word::openBracket ? "; a list is written [1, 2], and an empty one []"
                           : peek(2).word == Word::less        ? "; an empty map is written {}"
                                                        : fmt::format("; leave it out, and write '{}(...)'", type)));
  lost_ = true;
  return makeExpression(Expression::missing, lastEnd_);
}

} // namespace pxd::syntax
