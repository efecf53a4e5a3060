// `switch`, `case` and `default` are ordinary names wherever a call, a variable or a declaration could stand.

#include "parse/parser.hpp"

namespace pxd::syntax {

bool Parser::seesSwitch() const {
  if (!seesSoft(Word::switchWord)) return false;
  const std::size_t after = afterParentheses(1);
  return after > 0 && peek(after).word == Word::openBrace;
}

bool Parser::seesLabel() const {
  if (seesSoft(Word::defaultWord)) return peek(1).word == Word::colon;
  if (!seesSoft(Word::caseWord)) return false;
  const Word next = peek(1).word;
  if (next == Word::openParen) return peek(afterParentheses(1)).word != Word::semicolon;
  if (next == Word::name) return peek(2).word != Word::semicolon && peek(2).word != Word::assign;
  return (next >= Word::integer && next <= Word::string) || next == Word::minus || next == Word::bitNot ||
         next == Word::templateBegin || next == Word::colon || isKeyword(next);
}

Statement& Parser::parseSwitch() {
  Statement& selection = beginStatement(Statement::selection);
  file_.isClassic = false;
  const std::size_t mistakes = mistakes_;
  const std::size_t brace = at_ + afterParentheses(1);
  take();
  take();
  selection.value = &parseExpression();
  expect(Word::closeParen, "after the value");
  while (at_ < brace) skip();
  lost_ = false;
  selection.damaged = mistakes_ != mistakes;
  const Range open = take().range;
  Appender<Statement> append(selection.children);
  while (!sees(Word::closeBrace) && !sees(Word::end) && !missingBrace_ && !seesTopLevel()) append(parseArm(open));
  closeBlock(open);
  return selection;
}

Statement& Parser::parseArm(Range open) {
  Statement& arm = beginStatement(Statement::arm);
  const std::size_t mistakes = mistakes_;
  if (!seesLabel()) error(peek().range, "code in a 'switch' stands after a label, such as 'case 1:' or 'default:'");
  parseLabels(arm);
  arm.damaged = mistakes_ != mistakes;
  arm.body = &beginStatement(Statement::block);
  parseStatements(*arm.body, open, true);
  arm.body->range = from(arm.body->range.begin);
  arm.range = from(arm.range.begin);
  return arm;
}

/// Labels with nothing between them belong to one arm.
void Parser::parseLabels(Statement& arm) {
  Appender<Expression> append(arm.operands);
  while (seesLabel()) {
    if (take().id == idOf(Word::defaultWord)) {
      arm.target = Word::defaultWord;
    } else {
      do {
        Expression& value = parseBinary(logicLevel);
        append(makeExpression(Expression::caseLabel, value.range.begin, &value));
      } while (!lost_ && accept(Word::comma));
    }
    if (!sees(Word::colon)) stumble("':' after the label");
    while (!sees(Word::colon) && !sees(Word::openBrace) && !sees(Word::closeBrace) && !peek().startsLine) skip();
    accept(Word::colon);
    lost_ = false;
  }
}

} // namespace pxd::syntax
