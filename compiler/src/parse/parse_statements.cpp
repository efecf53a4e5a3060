#include "parse/parser.hpp"

#include <fmt/core.h>

namespace pxd::syntax {

Statement& Parser::beginStatement(Statement::Kind kind) {
  auto& statement = analysis_.make<Statement>();
  statement.kind = kind;
  statement.range = peek().range;
  return statement;
}

Statement& Parser::parseStatement() {
  const Level level(*this);
  Statement* statement = nullptr;
  if (sees(Word::openBrace)) {
    statement = &parseBlock();
  } else if (sees(Word::ifWord)) {
    statement = &parseChoice();
  } else if (sees(Word::forWord)) {
    statement = &parseFor();
  } else if (sees(Word::whileWord)) {
    statement = &beginStatement(Statement::whileLoop);
    take();
    parseCondition(*statement);
  } else if (seesSwitch()) {
    statement = &parseSwitch();
  } else if (seesDoLoop()) {
    statement = &parseDoLoop();
  } else if (const Statement::Kind task = seenTask(); task != Statement::empty) {
    statement = &parseTask(task);
  } else {
    const std::size_t start = at_;
    const std::size_t mistakes = mistakes_;
    statement = &parseSimple();
    if (lost_) findNextStatement(start);
    statement->damaged = mistakes_ != mistakes;
  }
  statement->range = from(statement->range.begin);
  return *statement;
}

Statement& Parser::parseBlock() {
  Statement& block = beginStatement(Statement::block);
  const Range open = take().range;
  parseStatements(block, open, false);
  closeBlock(open);
  block.range = from(open.begin);
  return block;
}

void Parser::parseStatements(Statement& block, Range open, bool inSwitch) {
  Appender<Statement> append(block.children);
  while (!sees(Word::closeBrace) && !sees(Word::end) && !missingBrace_ && !(inSwitch && seesLabel())) {
    if (!seesTopLevel()) {
      append(parseStatement());
    } else if (indentAt(peek().range.begin) > indentAt(open.begin)) {
      append(skipInnerDeclaration());
    } else {
      break;
    }
  }
}

void Parser::closeBlock(Range open) {
  if (sees(Word::closeBrace)) {
    closedBlocks_.emplace_back(open, take());
  } else if (!std::exchange(missingBrace_, true) && !tokens_[at_ - 1].damaged) {
    error(findUnclosedBrace(open), "this '{' is never closed; add a '}'");
  } else {
    ++mistakes_;
  }
}

/// A function, or the like, that its indentation shows was meant to stand in this block.
Statement& Parser::skipInnerDeclaration() {
  Statement& statement = beginStatement(Statement::empty);
  statement.damaged = true;
  error(peek().range, "this cannot stand inside a program or a function; move it outside all braces");
  analysis_.lacksImport = analysis_.lacksImport || seesSoft(Word::importWord);
  const std::size_t start = at_;
  while (seesTopLevel()) skip();
  findNextStatement(start);
  return statement;
}

/// When a `}` is missing, each one after it closes the wrong block. The first of those stands further left than the
/// line that opened its block.
Range Parser::findUnclosedBrace(Range outermost) const {
  for (const auto& [open, close] : closedBlocks_) {
    if (close.startsLine && indentAt(close.range.begin) < indentAt(open.begin)) return open;
  }
  return outermost;
}

/// `(condition) statement`.
void Parser::parseCondition(Statement& statement) {
  const std::size_t mistakes = mistakes_;
  expect(Word::openParen, "before the condition");
  statement.value = &parseExpression();
  expect(Word::closeParen, "after the condition");
  statement.damaged = mistakes_ != mistakes;
  parseControlled(statement);
}

/// The body of a loop or a branch.
void Parser::parseControlled(Statement& statement) {
  while (lost_ && !sees(Word::openBrace) && !sees(Word::closeBrace) && !peek().startsLine) skip();
  const bool seesNextDeclaration = peek().startsLine && seesTopLevel() && indentAt(peek().range.begin) == 0;
  if (sees(Word::closeBrace) || sees(Word::end) || seesNextDeclaration) {
    stumble("a statement");
    statement.body = &beginStatement(Statement::empty);
    statement.damaged = true;
    lost_ = false;
  } else {
    lost_ = false;
    statement.body = &parseStatement();
  }
  statement.range = from(statement.range.begin);
}

Statement& Parser::parseChoice() {
  Statement& choice = beginStatement(Statement::choice);
  Appender<Statement> append(choice.children);
  for (bool isForeign = false;;) {
    Statement& branch = append(beginStatement(Statement::branch));
    if (!isForeign && !accept(Word::ifWord)) {
      parseControlled(branch);
      break;
    }
    parseCondition(branch);
    isForeign = acceptForeignElseIf();
    if (!isForeign && !accept(Word::elseWord)) break;
  }
  return choice;
}

/// Reads `elif` as the `else if` that was meant, where it can be no call and no declaration.
bool Parser::acceptForeignElseIf() {
  if (!seesText("elif") && !seesText("elseif") && !seesText("elsif")) return false;
  const bool hasParentheses = peek(1).word == Word::openParen;
  const Word next = peek(hasParentheses ? afterParentheses(1) : 2).word;
  const bool isBranch =
      hasParentheses
          ? afterParentheses(1) > 0 && (next == Word::openBrace || next == Word::name || isKeyword(next))
          : peek(1).word == Word::name && next != Word::semicolon && next != Word::assign && next != Word::comma;
  if (!isBranch) return false;
  error(peek().range, fmt::format("there is no word '{}'; write 'else if (condition)'", file_.textOf(peek().range)));
  take();
  lost_ = !hasParentheses;
  return true;
}

/// `do x;` declares a variable, if an enum is named `do`.
bool Parser::seesDoLoop() const {
  if (!seesSoft(Word::doWord)) return false;
  if (peek(1).word != Word::name) return peek(1).word == Word::openBrace || isKeyword(peek(1).word);
  return peek(2).word != Word::semicolon && peek(2).word != Word::assign && peek(2).word != Word::comma;
}

Statement& Parser::parseDoLoop() {
  Statement& loop = beginStatement(Statement::doLoop);
  file_.isClassic = false;
  take();
  parseControlled(loop);
  const std::size_t start = at_;
  const std::size_t mistakes = mistakes_;
  lost_ = missingBrace_;
  expect(Word::whileWord, "and the condition, as in 'do { ... } while (a < b);',");
  if (!lost_) expect(Word::openParen, "before the condition");
  loop.value = &parseExpression();
  expect(Word::closeParen, "after the condition");
  if (!lost_) expectSemicolon();
  if (lost_ && (at_ > start || (!peek().startsLine && !sees(Word::closeBrace)))) findNextStatement(start);
  lost_ = false;
  loop.damaged = mistakes_ != mistakes;
  return loop;
}

/// One variable or two, and then a `:`.
bool Parser::seesForEach() const {
  const auto afterVariable = [&](std::size_t ahead) {
    if (peek(ahead).word == Word::constWord) ++ahead;
    return ahead + typeLength(ahead) + 1;
  };
  const std::size_t first = afterVariable(0);
  return peek(first).word == Word::colon || peek(1).word == Word::colon ||
         (peek(first).word == Word::comma && peek(afterVariable(first + 1)).word == Word::colon);
}

Statement& Parser::parseFor() {
  const std::size_t mistakes = mistakes_;
  Statement& loop = beginStatement(Statement::forLoop);
  take();
  expect(Word::openParen, "after 'for'");
  if (seesForEach()) {
    loop.kind = Statement::forEach;
    loop.variables.first = &parseTypedName(Symbol::local);
    if (!lost_ && accept(Word::comma)) loop.variables.first->next = &parseTypedName(Symbol::local);
    expect(Word::colon);
    loop.value = &parseExpression();
  } else {
    parseForHead(loop);
  }
  expect(Word::closeParen, "after the loop's head");
  loop.damaged = mistakes_ != mistakes;
  parseControlled(loop);
  return loop;
}

void Parser::parseForHead(Statement& loop) {
  Appender<Statement> appendInit(loop.children);
  for (bool more = !sees(Word::semicolon); more && !lost_; more = accept(Word::comma)) {
    // Here `a < b, c > d` is two comparisons, unless it gets a value.
    const bool compares =
        peek(1).word == Word::less && peek(2).word == Word::name && peek(typeLength() + 1).word != Word::assign;
    Statement& init =
        appendInit(beginStatement(seesVariable() && !compares ? Statement::declaration : Statement::expression));
    if (init.kind == Statement::declaration) {
      Appender<Symbol> append(init.variables);
      parseVariables(Symbol::local, append, false);
    } else {
      init.value = &parseEffect();
    }
    init.range = from(init.range.begin);
  }
  if (!accept(Word::semicolon))
    stumble("';', as in 'for (int i = 0; i < 9; i++)', or ':', as in 'for (int x : list)',");
  if (!lost_ && !sees(Word::semicolon)) loop.value = &parseExpression();
  if (loop.value == nullptr) file_.isClassic = false;
  expect(Word::semicolon, "after the loop's condition");
  Appender<Expression> appendUpdate(loop.operands);
  for (bool more = !sees(Word::closeParen); more && !lost_; more = accept(Word::comma)) appendUpdate(parseEffect());
}

/// A statement that holds no other.
Statement& Parser::parseSimple() {
  Statement& statement = beginStatement(Statement::empty);
  const bool usedAsName = peek(1).word == Word::assign;
  if (accept(Word::semicolon)) return statement;
  if (sees(Word::elseWord)) {
    error(take().range, "this 'else' has no 'if'; look for a ';' or missing braces above it");
    return statement;
  }
  if (sees(Word::sleepWord) || sees(Word::setintWord)) {
    statement.kind = take().word == Word::sleepWord ? Statement::sleep : Statement::setInt;
    expect(Word::openParen);
    if (statement.kind == Statement::setInt) {
      parseSetInt(statement);
    } else if (!lost_ && !sees(Word::closeParen)) {
      statement.value = &parseExpression();
    }
    expect(Word::closeParen);
    // Classic needs none here, but `if (a) sleep(1); else ...` must work too.
    if (sees(Word::semicolon)) expectSemicolon();
    return statement;
  }
  if (accept(Word::returnWord)) {
    statement.kind = Statement::leave;
    if (!sees(Word::semicolon) && !sees(Word::closeBrace)) statement.value = &parseExpression();
  } else if ((sees(Word::breakWord) || sees(Word::continueWord)) && !usedAsName) {
    statement.kind = take().word == Word::breakWord ? Statement::breakLoop : Statement::continueLoop;
  } else if (seesVariable() && !usedAsName && !(seesNew() && peek(2).word == Word::openParen)) {
    statement.kind = Statement::declaration;
    Appender<Symbol> append(statement.variables);
    parseVariables(Symbol::local, append, true);
  } else {
    statement.kind = Statement::expression;
    statement.value = &parseEffect();
    if (explainMistypedWord(*statement.value)) return statement;
  }
  expectSemicolon();
  return statement;
}

/// `whlie (a) {` reads as a call, and `retrun 1` as a variable, with no `;` after them.
bool Parser::explainMistypedWord(const Expression& start) {
  if (sees(Word::semicolon) || lost_ || start.isMethod ||
      (start.kind != Expression::call && start.kind != Expression::variable))
    return false;
  if (peek().startsLine && !sees(Word::openBrace)) return false;
  const std::string_view name = analysis_.names[start.name.id];
  detail::Suggestion suggestion(name);
  for (NameId id = idOf(Word::ifWord); id <= idOf(Word::setintWord); ++id) suggestion.consider(analysis_.names[id]);
  suggestion.consider(spelling(Word::switchWord));
  const std::string_view advice = name == "elif" || name == "elseif" ? "; use 'if' and 'else if'" : "";
  if (advice.empty() && suggestion.best().empty()) return false;
  error(start.name.range, fmt::format("there is no word '{}'{}", name, advice.empty() ? suggestion.hint() : advice));
  lost_ = true;
  return true;
}

void Parser::parseSetInt(Statement& statement) {
  if (peek().word < Word::typeModel || peek().word > Word::typeCamera) {
    stumble("TYPE_MDL, TYPE_PARTICLE, TYPE_PLY, TYPE_LIGHT or TYPE_CAMERA");
    return;
  }
  statement.target = take().word;
  Appender<Expression> append(statement.operands);
  for (const char* part : {"and the name", "and the number", "and the value"}) {
    expect(Word::comma, part);
    if (!lost_) append(parseExpression());
  }
}

/// Goes on after the next `;` or block, or at a `}`, or at a line that is indented no more than the mistake's.
void Parser::findNextStatement(std::size_t start) {
  const std::size_t indent = indentAt(tokens_[start].range.begin);
  if (at_ == start) skip();
  for (std::size_t depth = 0; !sees(Word::end) && !seesTopLevel(); skip()) {
    if (depth == 0 && (sees(Word::closeBrace) ||
                       (peek().startsLine && !sees(Word::openBrace) && indentAt(peek().range.begin) <= indent)))
      break;
    if (sees(Word::openBrace)) ++depth;
    const bool closes = sees(Word::closeBrace) && --depth == 0 && peek(1).word != Word::elseWord;
    if (closes || (depth == 0 && sees(Word::semicolon))) {
      take();
      break;
    }
  }
  lost_ = false;
}

} // namespace pxd::syntax
