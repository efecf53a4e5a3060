#include "other_languages.hpp"
#include "parse/parser.hpp"

#include <fmt/core.h>

namespace pxd::syntax {

bool Parser::seesVariable() const {
  if (seenTask() != Statement::empty) return false;
  if (sees(Word::constWord) || isTypeWord(peek().word)) return true;
  if (!sees(Word::name) || seesSoft(Word::spawnWord)) return false;
  if (peek(1).word == Word::less && isTypeWord(peek(2).word)) return true;
  const std::size_t length = typeLength();
  const Token& after = peek(length);
  return after.word == Word::name && (length > 1 || !after.startsLine);
}

/// Whether what comes can only stand outside all braces.
bool Parser::seesTopLevel() const {
  if (sees(Word::programWord)) return peek(1).word == Word::name;
  if (sees(Word::externWord)) return typeLength(1) > 0 || peek(1).word == Word::constWord;
  if (seesStruct() || (seesExport() && peek(2).word != Word::assign)) return true;
  if (seesSoft(Word::importWord)) return peek(1).word == Word::string;
  if (seesSoft(Word::enumWord)) return peek(1).word == Word::name && peek(2).word == Word::openBrace;
  if (!seesVariable()) return false;
  const std::size_t length = typeLength();
  return peek(length).word == Word::name && peek(length + 1).word == Word::openParen &&
         (isTypeWord(peek().word) || length > 1 || peek().range.begin == 0 ||
          file_.source.text()[peek().range.begin - 1] == '\n');
}

/// Other languages put such words before a declaration. An enum may have one as its name, so a whole type and a name
/// must follow.
void Parser::skipModifiers() {
  std::optional<Range> first;
  while (sees(Word::name) && isForeignModifier(file_.textOf(peek().range))) {
    const std::size_t length = typeLength(1);
    if (peek(1).word != Word::constWord &&
        (length == 0 || (peek(1 + length).word != Word::name && !isTypeWord(peek(1 + length).word))))
      break;
    first = first.value_or(peek().range);
    take();
  }
  // A class gets a message of its own, which says what to write in the place of it all.
  if (first && !(seesStruct() && seesText("class")))
    error(*first, fmt::format("there is no word '{}'; leave it out", file_.textOf(*first)));
}

Symbol& Parser::makeSymbol(Symbol::Kind kind) {
  auto& symbol = analysis_.make<Symbol>();
  symbol.kind = kind;
  symbol.file = &file_;
  symbol.range = peek().range;
  return symbol;
}

Symbol& Parser::parseTypedName(Symbol::Kind kind) {
  Symbol& symbol = makeSymbol(kind);
  symbol.isConstant = accept(Word::constWord);
  if (sees(Word::name) && typeLength() == 1 && peek(1).word != Word::name && peek(1).word != Word::less &&
      !isKeyword(peek(1).word)) {
    error(peek().range, fmt::format("'{0}' needs a type before it, as in 'int {0}'", file_.textOf(peek().range)));
  } else {
    symbol.written = parseType();
  }
  if (sees(Word::openBracket)) {
    error(peek().range, "a list's brackets stay empty, because it grows as needed");
    symbol.written = {};
    lost_ = true;
  }
  symbol.name = expectName("a variable's name");
  if (sees(Word::openBracket) && !lost_) {
    error(peek().range, fmt::format("a list's brackets go after its type, and stay empty: '{}[] {}'",
                                    analysis_.names[symbol.written.base.id], analysis_.names[symbol.name.id]));
    symbol.written = {};
    lost_ = true;
  }
  symbol.range = from(symbol.range.begin);
  return symbol;
}

void Parser::parseVariables(Symbol::Kind kind, Appender<Symbol>& append, bool several) {
  const std::size_t mistakes = mistakes_;
  Symbol& first = append(parseTypedName(kind));
  if (sees(Word::colon) && typeLength(1) > 0 && !lost_) {
    error(peek().range, fmt::format("a variable's type goes before its name, as in '{} {}'",
                                    file_.textOf(peek(1).range), analysis_.names[first.name.id]));
    first.written = {};
    lost_ = true;
  }
  for (Symbol *waiting = &first, *last = &first;;) {
    if (!lost_ && accept(Word::assign)) {
      Expression* value = &parseExpression();
      for (; waiting != nullptr; waiting = waiting->next) waiting->value = value;
    }
    if (lost_ || !several || !accept(Word::comma)) break;
    last = &append(makeSymbol(kind));
    last->isConstant = first.isConstant;
    last->written = first.written;
    last->name = expectName("a variable's name");
    if (waiting == nullptr) waiting = last;
  }
  for (Symbol& variable : List<Symbol>{&first}) {
    variable.range = from(first.range.begin);
    variable.damaged = mistakes_ != mistakes;
  }
}

void Parser::parseDeclaration(Appender<Symbol>& append) {
  skipModifiers();
  const std::size_t mistakes = mistakes_;
  const std::size_t length = typeLength();
  Symbol* symbol = nullptr;
  if (sees(Word::programWord)) {
    parseProgram(*(symbol = &append(makeSymbol(Symbol::program))));
  } else if (seesSoft(Word::importWord) && peek(1).word != Word::name) {
    parseImport(*(symbol = &append(makeSymbol(Symbol::import))));
  } else if (seesEvent()) {
    parseEvent(*(symbol = &append(makeSymbol(Symbol::event))));
  } else if (seesSoft(Word::enumWord)) {
    parseEnum(*(symbol = &append(makeSymbol(Symbol::enumeration))));
  } else if (seesStruct()) {
    parseStruct(*(symbol = &append(makeSymbol(Symbol::structure))));
  } else if (sees(Word::externWord) ||
             (length > 0 && peek(length + 1).word == Word::openParen && peek(length).id != 0)) {
    parseFunction(*(symbol = &append(makeSymbol(sees(Word::externWord) ? Symbol::host : Symbol::function))));
  } else if (seesVariable() &&
             (!sees(Word::name) || (peek(length + 1).word != Word::openBrace && peek(length + 1).id == 0))) {
    file_.isClassic = false;
    parseVariables(Symbol::global, append, true);
    expectSemicolon();
  } else {
    explainStrayCode();
  }
  if (symbol == nullptr) return;
  if (symbol->kind != Symbol::program && symbol->kind != Symbol::function) file_.isClassic = false;
  if (symbol->body == nullptr) symbol->damaged = mistakes_ != mistakes;
  symbol->range = from(symbol->range.begin);
}

void Parser::explainStrayCode() {
  const std::string_view text = file_.textOf(peek().range);
  detail::Suggestion suggestion(text);
  for (const Word word : {Word::programWord, Word::externWord, Word::enumWord, Word::importWord, Word::structWord})
    suggestion.consider(spelling(word));
  lost_ = peek().damaged;
  if (sees(Word::closeBrace)) {
    error(peek().range, "this '}' closes nothing; remove it, or add the '{' that is missing above");
  } else if (sees(Word::name) && !suggestion.best().empty()) {
    error(peek().range, fmt::format("there is no word '{}'{}", text, suggestion.hint()));
    analysis_.lacksImport = analysis_.lacksImport || suggestion.best() == "import";
  } else if (sees(Word::name) && peek(1).word == Word::openParen &&
             (isTypeWord(peek(2).word) || (peek(2).word == Word::closeParen && peek(3).word == Word::openBrace))) {
    error(peek().range, fmt::format("a function needs the type of its result before it, as in 'void {}(...)'", text));
  } else {
    error(peek().range,
          "code must stand inside a program or a function, as in 'program hello trigger_on_init { ... }'");
  }
  lost_ = true;
}

Symbol& Parser::parseParameter() {
  const std::uint32_t begin = peek().range.begin;
  const bool isReference = seesSoft(Word::refWord) && typeLength(1) > 0 && peek(1 + typeLength(1)).word == Word::name;
  if (isReference) take();
  const std::size_t qualifier = sees(Word::constWord) ? 1 : 0;
  if (const Token& after = peek(qualifier + typeLength(qualifier));
      after.word == Word::bitAnd || after.word == Word::times) {
    error(after.range, fmt::format("there is no '{}' in a type; {}", spelling(after.word),
                                   qualifier > 0 ? "leave it out, since passing a value copies nothing"
                                                 : "to change the caller's variable, write 'ref' before the type"));
    lost_ = true;
  }
  Symbol& parameter = parseTypedName(Symbol::parameter);
  parameter.isReference = isReference;
  if (!lost_ && accept(Word::assign)) parameter.value = &parseExpression();
  if (isReference || parameter.value != nullptr) file_.isClassic = false;
  parameter.range = from(begin);
  return parameter;
}

void Parser::parseParameters(Symbol& routine) {
  expect(Word::openParen);
  if (sees(Word::voidWord) && peek(1).word == Word::closeParen) take();
  Appender<Symbol> append(routine.members);
  if (!lost_ && !sees(Word::closeParen) && !sees(Word::openBrace)) {
    do {
      append(parseParameter());
    } while (!lost_ && accept(Word::comma));
  }
  expect(Word::closeParen, "after the parameters");
}

void Parser::parseFunction(Symbol& function) {
  const std::size_t mistakes = mistakes_;
  if (accept(Word::externWord) && seesSoft(Word::latentWord) && peek(2).word != Word::openParen) {
    function.isLatent = true;
    take();
  }
  const std::size_t qualifier = sees(Word::constWord) ? 1 : 0;
  if (function.kind == Symbol::host && peek(qualifier).id == idOf(Word::propertyWord) &&
      typeLength(qualifier + 1) > 0 && peek(qualifier + 2).word != Word::openParen) {
    function.isProperty = true;
    function.isConstant = accept(Word::constWord);
    take();
  }
  function.written = parseType();
  function.name = expectName("a function's name");
  parseParameters(function);
  function.damaged = mistakes_ != mistakes;
  if (function.kind == Symbol::host) {
    expectSemicolon();
  } else if (!lost_ && sees(Word::semicolon)) {
    error(take().range, "a function needs a body in braces; one that the engine gives needs 'extern' before it");
    function.kind = Symbol::host;
  } else {
    parseBody(function);
  }
}

void Parser::parseProgram(Symbol& program) {
  const std::size_t mistakes = mistakes_;
  take();
  program.written.base.id = idOf(Word::voidWord);
  program.name = expectName("a program's name");
  if (sees(Word::openParen)) {
    file_.isClassic = false;
    parseParameters(program);
  }
  parseBudget(program);
  if (!lost_ && !sees(Word::openBrace)) parseTrigger(program);
  if (!lost_ && seesSoft(Word::budgetWord)) {
    error(peek().range, "a program has one budget, which stands before its trigger");
    lost_ = true;
  }
  if (program.trigger == Trigger::never || program.trigger == Trigger::event) file_.isClassic = false;
  program.damaged = mistakes_ != mistakes;
  parseBody(program);
}

void Parser::parseTrigger(Symbol& program) {
  constexpr std::array words{Word::onInit, Word::onClick, Word::onCollide, Word::onPickup, Word::onEvent};
  detail::Suggestion suggestion(file_.textOf(peek().range));
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (seesSoft(words.at(i))) program.trigger = static_cast<Trigger>(i + 1);
  }
  if (program.trigger == Trigger::never) {
    if (!sees(Word::name) || peek().startsLine) return;
    for (const Word word : words) suggestion.consider(spelling(word));
    error(peek().range, fmt::format("there is no trigger '{}'{}", file_.textOf(peek().range),
                                    suggestion.hint("; the triggers are trigger_on_init, trigger_on_click, "
                                                    "trigger_on_collide, trigger_on_pickup and trigger_on")));
    lost_ = true;
    return;
  }
  take();
  if (program.trigger == Trigger::init) return;
  expect(Word::openParen, "and a name in quotes, as in (\"door\"),");
  if (lost_) return;
  program.value = &parseString();
  expect(Word::closeParen);
}

void Parser::parseBody(Symbol& routine) {
  if (!sees(Word::openBrace)) stumble(seesArrow(0) ? "a body in braces, as in '{ return x; }'," : "'{'");
  while (!sees(Word::openBrace) && !peek().startsLine) skip();
  if (!sees(Word::openBrace)) return;
  const std::size_t mistakes = mistakes_;
  lost_ = false;
  closedBlocks_.clear();
  routine.body = &parseBlock();
  routine.bodyDamaged = mistakes_ != mistakes;
  missingBrace_ = false;
}

void Parser::parseEnum(Symbol& enumeration) {
  take();
  enumeration.name = expectName("an enum's name");
  expect(Word::openBrace);
  Appender<Symbol> append(enumeration.members);
  while (!lost_ && !sees(Word::closeBrace)) {
    Symbol& member = append(makeSymbol(Symbol::member));
    member.name = expectName("a member's name");
    if (accept(Word::assign)) member.value = &parseConditional();
    member.range = from(member.range.begin);
    if (!accept(Word::comma)) break;
  }
  if (!accept(Word::closeBrace)) stumble("',' or '}'");
}

/// Indented lines are taken for the rest of what went wrong.
void Parser::findNextDeclaration(std::size_t start) {
  const auto isAtMargin = [&] {
    return peek().range.begin == 0 || file_.source.text()[peek().range.begin - 1] == '\n';
  };
  if (at_ == start) skip();
  while (!sees(Word::end) && !seesTopLevel() && !(isAtMargin() && seesVariable())) skip();
  lost_ = false;
}

} // namespace pxd::syntax
