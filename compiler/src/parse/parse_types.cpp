// Types as they are written: `int[]`, `map<string, Item>` and `function<int(Item)>`. Any name may have arguments here,
// so that the checker can tell someone who writes `List<int>` what to write instead.

#include "parse/parser.hpp"

namespace pxd::syntax {

std::size_t Parser::typeLength(std::size_t ahead) const {
  if (!isTypeWord(peek(ahead).word) && peek(ahead).word != Word::name) return 0;
  std::size_t end = ahead + 1;
  if (peek(end).word == Word::less && peek(ahead).word == Word::name) {
    bool inShift = false;
    if (!scanTypeArguments(end, inShift, 0) || inShift) return 1;
  }
  while (peek(end).word == Word::openBracket && peek(end + 1).word == Word::closeBracket) end += 2;
  return end - ahead;
}

/// Moves `ahead` from a `<` past its `>`. `inShift` says that it stands between the two signs of a `>>`.
bool Parser::scanTypeArguments(std::size_t& ahead, bool& inShift, std::uint32_t depth) const {
  const auto passes = [&](Word word) {
    const bool found = peek(ahead).word == word;
    if (found) ++ahead;
    return found;
  };
  const auto scanTypes = [&] {
    do {
      if (!isTypeWord(peek(ahead).word) && peek(ahead).word != Word::name) return false;
      if (peek(++ahead).word == Word::less && !scanTypeArguments(ahead, inShift, depth + 1)) return false;
      while (peek(ahead).word == Word::openBracket && peek(ahead + 1).word == Word::closeBracket) ahead += 2;
      passes(Word::name);
    } while (passes(Word::comma));
    return true;
  };
  ++ahead;
  if (depth > maxTypeNesting || !scanTypes()) return false;
  if (passes(Word::openParen) && !passes(Word::closeParen) && !(scanTypes() && passes(Word::closeParen))) return false;
  if (peek(ahead).word != Word::shiftRight) return passes(Word::greater);
  inShift = !inShift;
  if (!inShift) ++ahead;
  return true;
}

TypeName Parser::parseType() {
  if (!isTypeWord(peek().word) && !sees(Word::name)) {
    stumble("a type, such as int or string,");
    return {};
  }
  TypeName type;
  type.base = {peek().id, peek().range};
  if (take().word == Word::name && sees(Word::less)) {
    parseTypeArguments(type);
    if (lost_) return {};
  }
  for (; sees(Word::openBracket) && peek(1).word == Word::closeBracket; ++type.depth) {
    take();
    take();
  }
  return type;
}

void Parser::parseTypeArguments(TypeName& type) {
  const Level level(*this);
  file_.isClassic = false;
  take();
  Appender<TypeName> append(type.arguments);
  const auto parseTypes = [&] {
    do {
      append(analysis_.make<TypeName>() = parseType());
      if (type.hasParameters) accept(Word::name);
    } while (!lost_ && accept(Word::comma));
  };
  parseTypes();
  if (!lost_ && type.arguments.rest().empty() && accept(Word::openParen)) {
    type.hasParameters = true;
    if (sees(Word::voidWord) && peek(1).word == Word::closeParen) take();
    if (!sees(Word::closeParen)) parseTypes();
    expect(Word::closeParen, "after the types of the parameters");
  }
  if (sees(Word::shiftRight)) split(Word::greater);
  expect(Word::greater, "to end the type");
}

} // namespace pxd::syntax
