#include "parse/parser.hpp"

#include <fmt/core.h>

namespace pxd::syntax {

/// `struct Item;` declares a global, if an enum is named `struct`.
bool Parser::seesStruct() const {
  return peek(1).word == Word::name && (peek(2).word == Word::openBrace || peek(2).word == Word::colon) &&
         (seesSoft(Word::structWord) || seesText("class"));
}

/// A `class` is read as the struct that comes closest, with no message but the first.
void Parser::parseStruct(Symbol& structure) {
  const bool isClass = !seesSoft(Word::structWord);
  const Range word = take().range;
  structure.name = expectName("a struct's name");
  if (isClass) {
    error(word,
          fmt::format("there are no classes; write 'struct {}', with only its fields, and its functions outside it",
                      analysis_.names[structure.name.id]));
  } else if (sees(Word::colon)) {
    error(peek().range, "a struct cannot inherit; give it a field of the other struct's type");
  }
  while (!sees(Word::openBrace) && !peek().startsLine) skip();
  const Range open = peek().range;
  lost_ = !accept(Word::openBrace);
  if (lost_) return;

  const Level level(*this);
  Appender<Symbol> append(structure.members);
  while (!sees(Word::closeBrace) && !sees(Word::end) &&
         !(peek().startsLine && seesTopLevel() && indentAt(peek().range.begin) == 0)) {
    if (accept(Word::semicolon)) continue;
    const std::size_t start = at_;
    lost_ = isClass;
    skipModifiers();
    const std::size_t length = typeLength();
    if (length > 0 && (peek(length).word == Word::openParen || peek(length + 1).word == Word::openParen)) {
      error(peek().range, fmt::format("a struct holds only fields; write the function outside it, as in 'void f(ref {} "
                                      "self)', and call it as 'value.f()'",
                                      analysis_.names[structure.name.id]));
      lost_ = true;
    } else {
      parseVariables(Symbol::field, append, true);
      expectSemicolon();
    }
    if (lost_) skipField(start);
  }
  if (!accept(Word::closeBrace)) error(open, "this '{' is never closed; add a '}'");
}

/// Goes on after the next `;` or block, or at the struct's `}`, or at the next line.
void Parser::skipField(std::size_t start) {
  for (std::size_t depth = 0; !sees(Word::end); skip()) {
    if (depth == 0 && at_ > start && (sees(Word::closeBrace) || (peek().startsLine && !sees(Word::openBrace)))) break;
    if (sees(Word::openBrace)) ++depth;
    if ((sees(Word::closeBrace) && depth-- <= 1) || (depth == 0 && sees(Word::semicolon))) {
      take();
      break;
    }
  }
  lost_ = false;
}

} // namespace pxd::syntax
