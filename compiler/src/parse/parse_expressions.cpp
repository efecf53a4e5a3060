#include "parse/parser.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <fmt/core.h>

#include <charconv>

namespace pxd::syntax {
namespace {

/// Whether the word can begin an operand, and cannot stand between two.
bool onlyBeginsOperand(Word word) {
  return (word >= Word::name && word <= Word::string) || word == Word::openParen || word == Word::trueWord ||
         word == Word::falseWord || word == Word::logicalNot || word == Word::bitNot || word == Word::templateBegin;
}

/// Classic has no `--`, so `a--b` and `--5` hold two minus signs. `after` is the token after the `--`.
bool isTwoMinusSigns(const Expression& operand, const Token& after) {
  if (after.word == Word::decrement) return true;
  if (operand.kind == Expression::member) return onlyBeginsOperand(after.word) || after.word == Word::increment;
  if (operand.kind != Expression::variable && operand.kind != Expression::item) return true;
  return onlyBeginsOperand(after.word) && !after.startsLine;
}

bool mayGiveFunction(const Expression& operand) {
  return operand.kind == Expression::item || operand.kind == Expression::call || operand.kind == Expression::invoke ||
         (operand.parenthesized && operand.kind != Expression::chain);
}

} // namespace

Expression& Parser::makeExpression(Expression::Kind kind, std::uint32_t begin, Expression* first) {
  auto& expression = analysis_.make<Expression>();
  expression.kind = kind;
  expression.range = from(begin);
  expression.operands.first = first;
  return expression;
}

Expression& Parser::finish(Expression& expression) {
  expression.range = from(expression.range.begin);
  return expression;
}

/// An expression whose value is not used.
Expression& Parser::parseEffect() {
  Expression& effect = parseExpression();
  if (effect.kind == Expression::prefix) file_.isClassic = false;
  return effect;
}

Expression& Parser::parseExpression() {
  const Level level(*this);
  Expression& place = parseConditional();
  const Word word = peek().word;
  if (lost_ || (word != Word::assign && (word < Word::plusAssign || word > Word::shiftRightAssign))) return place;
  Expression& assignment = makeExpression(Expression::assignment, place.range.begin, &place);
  assignment.op = word;
  assignment.name.range = take().range;
  place.next = &parseExpression();
  return finish(assignment);
}

Expression& Parser::parseConditional() {
  Expression& first = parseBinary(logicLevel);
  if (!sees(Word::question)) return first;
  for (Expression* last = &first; !lost_ && accept(Word::question);) {
    last = last->next = &parseExpression();
    expect(Word::colon, "and the other value");
    last = last->next = &parseBinary(logicLevel);
  }
  return makeExpression(Expression::conditional, first.range.begin, &first);
}

Expression& Parser::parseBinary(int level) {
  Expression* left = &parseUnary();
  for (int found = 0; !lost_ && (found = levelOf(peek().word)) >= level;) {
    for (Expression* last = left; !lost_ && levelOf(peek().word) == found;) {
      const Token joiner = peek();
      take();
      last = last->next = &parseBinary(found + 1);
      last->joiner = joiner.word;
      last->joinerOffset = joiner.range.begin;
    }
    left = &makeExpression(Expression::chain, left->range.begin, left);
  }
  return *left;
}

bool Parser::seesCast() const {
  if (!sees(Word::openParen) || peek(2).word != Word::closeParen || typeLength(1) != 1) return false;
  return peek(1).word != Word::name || (onlyBeginsOperand(peek(3).word) && !peek(3).startsLine);
}

Expression& Parser::parseUnary() {
  if (sees(Word::decrement) && (peek(1).word != Word::name || peek(2).word == Word::openParen)) split(Word::minus);
  const Token token = peek();
  const bool counts = token.word == Word::increment || token.word == Word::decrement;
  const bool casts = seesCast();
  if (lost_ ||
      (!counts && !casts && token.word != Word::minus && token.word != Word::logicalNot && token.word != Word::bitNot))
    return parsePostfix();
  const Level level(*this);
  take();
  if (token.word == Word::minus && (sees(Word::integer) || sees(Word::real))) {
    Expression& number = parseNumber(true);
    number.range.begin = token.range.begin;
    return number;
  }
  Expression& unary = makeExpression(casts    ? Expression::cast
                                     : counts ? Expression::prefix
                                              : Expression::unary,
                                     token.range.begin);
  unary.op = token.word;
  unary.name.range = token.range;
  if (casts) {
    unary.name = {peek().id, peek().range};
    take();
    take();
  }
  unary.operands.first = &parseUnary();
  return finish(unary);
}

Expression& Parser::parsePostfix() {
  Expression* operand = &parsePrimary();
  const std::uint32_t depth = depth_;
  for (; !lost_; deepen()) {
    const Token token = peek();
    const Token& after = peek(1);
    const auto wrap = [&](Expression::Kind kind) {
      take();
      operand = &makeExpression(kind, operand->range.begin, operand);
      operand->op = token.word;
      operand->name.range = token.range;
    };
    const auto takeArguments = [&] {
      List<Expression> arguments;
      parseList(arguments, Word::closeParen);
      operand->operands.first->next = arguments.first;
    };
    if (token.word == Word::openBracket) {
      wrap(Expression::item);
      operand->operands.first->next = &parseExpression();
      expect(Word::closeBracket, "after the index");
    } else if (token.word == Word::dot) {
      wrap(Expression::member);
      operand->name = expectName("a member's name");
      if (!lost_ && accept(Word::openParen)) {
        operand->kind = Expression::call;
        operand->isMethod = true;
        takeArguments();
      }
    } else if (token.word == Word::openParen && !token.startsLine && mayGiveFunction(*operand)) {
      wrap(Expression::invoke);
      takeArguments();
    } else if (token.word == Word::decrement && isTwoMinusSigns(*operand, after)) {
      split(Word::minus);
      break;
    } else if (token.word == Word::increment || token.word == Word::decrement) {
      if (after.word != Word::minus) file_.isClassic = false;
      const bool followsMember = operand->kind == Expression::member;
      wrap(Expression::postfix);
      // In `Mood.calm-- -1` they are minus signs too. The checker takes this back if it finds a field.
      operand->inert = followsMember && token.word == Word::decrement && after.word == Word::minus;
    } else {
      break;
    }
    finish(*operand);
  }
  depth_ = depth;
  return *operand;
}

Expression& Parser::parsePrimary() {
  const std::uint32_t begin = peek().range.begin;
  switch (lost_ ? Word::end : peek().word) {
  case Word::name: return seesArrow(1) ? parseLambda() : seesNew() ? explainNew() : parseNamed();
  case Word::integer:
  case Word::real: return parseNumber(false);
  case Word::string: return parseString();
  case Word::templateBegin: return parseTemplate();
  case Word::trueWord:
  case Word::falseWord: {
    Expression& literal = makeExpression(Expression::boolean, begin);
    literal.intValue = take().word == Word::trueWord ? 1 : 0;
    return finish(literal);
  }
  case Word::openBracket: {
    take();
    Expression& list = makeExpression(Expression::list, begin);
    parseList(list.operands, Word::closeBracket);
    return finish(list);
  }
  case Word::openParen: {
    if (seesLambda()) return parseLambda();
    take();
    Expression& inner = parseExpression();
    expect(Word::closeParen);
    inner.parenthesized = true;
    inner.range = from(begin);
    return inner;
  }
  default:
    if (!lost_ && seesMap()) return parseMap();
    if (peek().word >= Word::intWord && peek().word <= Word::floatWord && peek(1).word == Word::openParen) {
      error(peek().range, fmt::format("to convert a value, write '({}) value'", spelling(peek().word)));
      lost_ = true;
    }
    stumble(sees(Word::openBrace) ? R"(a value (a list is written [1, 2], a map {"a": 1} and a struct Name(1, 2)))"
                                  : "a value");
    return makeExpression(Expression::missing, lastEnd_);
  }
}

Expression& Parser::parseNamed() {
  Expression& named = makeExpression(Expression::variable, peek().range.begin);
  if (seesSoft(Word::spawnWord) && peek(1).word == Word::name) {
    file_.isClassic = false;
    named.kind = Expression::spawn;
    take();
  }
  named.name = {peek().id, peek().range};
  take();
  if (accept(Word::openParen)) {
    if (named.kind == Expression::variable) named.kind = Expression::call;
    parseList(named.operands, Word::closeParen);
  }
  finish(named);
  return named.kind == Expression::spawn ? parseOwner(named) : named;
}

void Parser::parseList(List<Expression>& list, Word close) {
  Appender<Expression> append(list);
  while (!lost_ && !sees(close)) {
    append(close == Word::closeParen ? parseArgument() : parseExpression());
    if (!accept(Word::comma)) break;
    if (close == Word::closeParen && sees(close)) stumble("another argument");
  }
  if (!accept(close))
    stumble(fmt::format("{}'{}'", sees(Word::semicolon) || peek().startsLine ? "" : "',' or ", spelling(close)));
}

Expression& Parser::parseNumber(bool negated) {
  const Token& token = take();
  const std::string_view text = file_.textOf(token.range);
  Expression& number =
      makeExpression(token.word == Word::real ? Expression::real : Expression::integer, token.range.begin);
  const auto refuse = [&](std::string_view advice) {
    error(token.range, fmt::format("'{}' {}", text.substr(0, 40), advice));
  };
  constexpr std::string_view malformed =
      "is not a number; numbers look like 12, 0.5 or 0xFF, and names start with a letter";
  if (number.kind == Expression::real) {
    const std::optional<double> value = detail::parseFloat(text);
    if (!value) refuse(text.ends_with('f') ? "needs no f at its end; remove it" : malformed);
    if (value && std::isinf(*value)) refuse("is too large for a float, which goes up to about 1.8e308");
    number.floatValue = negated ? -value.value_or(0) : value.value_or(0);
    return number;
  }
  const bool hexadecimal = text.size() > 2 && text[0] == '0' && (text[1] | 32) == 'x';
  std::uint64_t value = 0;
  const auto read =
      std::from_chars(text.data() + (hexadecimal ? 2 : 0), text.data() + text.size(), value, hexadecimal ? 16 : 10);
  if (read.ptr != text.data() + text.size()) {
    refuse(malformed);
  } else if (read.ec != std::errc() ||
             value > (hexadecimal ? UINT32_MAX : std::uint64_t{INT32_MAX} + (negated ? 1 : 0))) {
    refuse(hexadecimal
               ? "is too large for an int, which has 32 bits"
               : "is too large for an int, which goes from -2147483648 to 2147483647; add .0 to make it a float");
  } else if (!hexadecimal && text.size() > 1 && text[0] == '0') {
    analysis_.report(Severity::warning, file_, token.range,
                     fmt::format("this is {} here, but C would read it as octal; remove the first zero", value));
  }
  number.intValue = detail::wrap(static_cast<std::int64_t>(negated ? 0 - value : value));
  return number;
}

Expression& Parser::parseString() {
  Expression& literal = makeExpression(Expression::string, peek().range.begin);
  if (!sees(Word::string)) {
    stumble("a text in quotes");
    literal.kind = Expression::missing;
    return literal;
  }
  const Token& token = take();
  const std::string_view text = token.damaged ? "" : file_.textOf({token.range.begin + 1, token.range.end - 1});
  literal.stringValue = analysis_.keep(std::string(text));
  return finish(literal);
}

Expression& Parser::parseTemplate() {
  Expression& whole = makeExpression(Expression::text, take().range.begin);
  Appender<Expression> append(whole.operands);
  while (!lost_ && !accept(Word::templateEnd)) {
    if (accept(Word::holeBegin)) {
      Expression* value = &parseExpression();
      if (!lost_ && sees(Word::holeFormat)) {
        const Range format = take().range;
        value = &makeExpression(Expression::format, value->range.begin, value);
        value->name.range = format;
        value->stringValue = analysis_.keep(std::string(file_.textOf(format).substr(1)));
      }
      append(*value);
      expect(Word::holeEnd);
      continue;
    }
    const Range range = take().range;
    std::string value;
    for (std::string_view rest = file_.textOf(range); !rest.empty();) {
      std::size_t length = rest[0] == '\\' ? detail::readEscape(rest, value) : 0;
      if (length == 0 && rest[0] == '\\') {
        const std::uint32_t at = range.end - static_cast<std::uint32_t>(rest.size());
        error({at, at + 2}, fmt::format("this is not an escape; {}", detail::escapeHelp));
      }
      if (length == 0) {
        value += rest[0];
        length = rest.starts_with("{{") || rest.starts_with("}}") ? 2 : 1;
      }
      rest.remove_prefix(length);
    }
    Expression& piece = append(makeExpression(Expression::string, range.begin));
    piece.op = Word::templateText;
    piece.stringValue = analysis_.keep(std::move(value));
  }
  return finish(whole);
}

} // namespace pxd::syntax
