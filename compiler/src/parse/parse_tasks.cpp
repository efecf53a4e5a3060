// The statements that give a script its structure in time. Their words are ordinary names wherever a call or a variable
// could stand.

#include "parse/parser.hpp"

#include <fmt/core.h>

namespace pxd::syntax {

/// Whether the token can begin a statement, and cannot go on with an expression.
bool Parser::beginsStatement(std::size_t ahead) const {
  const Word word = peek(ahead).word;
  if (word == Word::increment || word == Word::decrement) return peek(ahead + 1).word == Word::name;
  return word == Word::name || word == Word::openBrace || isKeyword(word);
}

Statement::Kind Parser::seenTask() const {
  const NameId id = peek().id;
  if (id < idOf(Word::raceWord) || id > idOf(Word::everyWord)) return Statement::empty;
  if (seesSoft(Word::onWord) || seesSoft(Word::everyWord)) {
    const std::size_t after = afterParentheses(1);
    if (after == 0 || !beginsStatement(after)) return Statement::empty;
    return seesSoft(Word::onWord) ? Statement::listener : Statement::every;
  }
  if (seesSoft(Word::branchWord) || seesSoft(Word::deferWord)) {
    const bool declares = peek(1).word == Word::name && analysis_.typeWords.contains(id);
    if (declares || !beginsStatement(1)) return Statement::empty;
    return seesSoft(Word::branchWord) ? Statement::beside : Statement::deferred;
  }
  const bool lacksBraces = beginsStatement(1) && !peek(1).startsLine && !analysis_.typeWords.contains(id);
  if (peek(1).word != Word::openBrace && !lacksBraces) return Statement::empty;
  return seesSoft(Word::atomicWord) ? Statement::atomic : Statement::group;
}

Statement& Parser::parseTask(Statement::Kind kind) {
  Statement& statement = beginStatement(kind);
  const std::size_t mistakes = mistakes_;
  file_.isClassic = false;
  statement.target = static_cast<Word>(take().id);
  if (kind == Statement::listener || kind == Statement::every) parseTaskHead(statement);
  if ((kind == Statement::group || kind == Statement::atomic) && !sees(Word::openBrace)) {
    error(statement.range, fmt::format("'{0}' needs braces, as in '{0} {{ ... }}'", spelling(statement.target)));
    statement.kind = Statement::atomic;
  }
  statement.damaged = mistakes_ != mistakes;
  if (statement.kind == Statement::group) {
    statement.children = parseBlock().children;
  } else {
    parseControlled(statement);
  }
  return statement;
}

void Parser::parseTaskHead(Statement& loop) {
  take();
  loop.value = &parseExpression();
  Appender<Symbol> append(loop.variables);
  while (loop.kind == Statement::listener && !lost_ && accept(Word::comma)) append(parseTypedName(Symbol::local));
  expect(Word::closeParen, loop.kind == Statement::every ? "after the milliseconds" : "after the event's values");
}

bool Parser::seesEvent() const {
  if (!seesSoft(Word::eventWord) || (peek(1).word != Word::name && peek(1).word != Word::string)) return false;
  return seesUnlessType(Word::eventWord) ||
         (afterParentheses(2) > 0 && peek(afterParentheses(2)).word == Word::semicolon);
}

void Parser::parseEvent(Symbol& event) {
  take();
  event.written.base.id = idOf(Word::voidWord);
  if (sees(Word::string)) {
    error(peek().range, "an event is declared without quotes, as in 'event hit(int damage);'");
    lost_ = true;
  }
  event.name = expectName("an event's name");
  event.value = &makeExpression(Expression::string, event.name.range.begin);
  event.value->stringValue = analysis_.keep(std::string(analysis_.names[event.name.id]));
  if (!lost_ && !sees(Word::semicolon)) parseParameters(event);
  expectSemicolon();
}

void Parser::parseBudget(Symbol& program) {
  if (lost_ || !seesSoft(Word::budgetWord)) return;
  file_.isClassic = false;
  take();
  expect(Word::openParen, "and a number of opcodes, as in 'budget(5000)',");
  if (lost_) return;
  program.budget = &parseExpression();
  expect(Word::closeParen);
}

/// A loop on the next line means that a `;` is missing.
Expression& Parser::parseOwner(Expression& spawn) {
  if (lost_ || !sees(Word::forWord) || (peek().startsLine && peek(1).word == Word::openParen)) return spawn;
  const Level level(*this);
  take();
  spawn.next = &parseUnary();
  return makeExpression(Expression::spawnFor, spawn.range.begin, &spawn);
}

} // namespace pxd::syntax
