#include <pxd/detail/tokens.hpp>

#include <array>

namespace pxd::syntax {

namespace {

// clang-format off
constexpr std::pair<Word, std::string_view> spellings[] = {
  {Word::intWord, "int"}, {Word::boolWord, "bool"}, {Word::stringWord, "string"}, {Word::floatWord, "float"},
  {Word::voidWord, "void"}, {Word::constWord, "const"}, {Word::ifWord, "if"}, {Word::elseWord, "else"},
  {Word::whileWord, "while"}, {Word::forWord, "for"}, {Word::returnWord, "return"}, {Word::breakWord, "break"},
  {Word::continueWord, "continue"}, {Word::sleepWord, "sleep"}, {Word::setintWord, "setint"},
  {Word::trueWord, "true"}, {Word::falseWord, "false"}, {Word::programWord, "program"}, {Word::externWord, "extern"},
  {Word::onInit, "trigger_on_init"}, {Word::onClick, "trigger_on_click"}, {Word::onCollide, "trigger_on_collide"},
  {Word::onPickup, "trigger_on_pickup"}, {Word::typeModel, "TYPE_MDL"}, {Word::typeParticle, "TYPE_PARTICLE"},
  {Word::typePlayer, "TYPE_PLY"}, {Word::typeLight, "TYPE_LIGHT"}, {Word::typeCamera, "TYPE_CAMERA"},
  {Word::importWord, "import"}, {Word::enumWord, "enum"}, {Word::latentWord, "latent"}, {Word::entityWord, "entity"},
  {Word::taskWord, "task"}, {Word::spawnWord, "spawn"}, {Word::onEvent, "trigger_on"},
  {Word::structWord, "struct"}, {Word::varWord, "var"}, {Word::mapWord, "map"}, {Word::functionWord, "function"},
  {Word::switchWord, "switch"}, {Word::caseWord, "case"}, {Word::defaultWord, "default"}, {Word::doWord, "do"},
  {Word::refWord, "ref"}, {Word::noneWord, "none"}, {Word::propertyWord, "property"}, {Word::raceWord, "race"},
  {Word::syncWord, "sync"}, {Word::branchWord, "branch"}, {Word::deferWord, "defer"}, {Word::atomicWord, "atomic"},
  {Word::onWord, "on"}, {Word::everyWord, "every"}, {Word::eventWord, "event"}, {Word::budgetWord, "budget"},
  {Word::exportWord, "export"}, {Word::asWord, "as"}, {Word::openParen, "("},
  {Word::closeParen, ")"}, {Word::openBrace, "{"}, {Word::closeBrace, "}"}, {Word::semicolon, ";"},
  {Word::comma, ","}, {Word::equal, "=="}, {Word::unequal, "!="}, {Word::lessOrEqual, "<="},
  {Word::greaterOrEqual, ">="}, {Word::logicalOr, "||"}, {Word::logicalAnd, "&&"}, {Word::decrement, "--"},
  {Word::assign, "="}, {Word::less, "<"}, {Word::greater, ">"}, {Word::plus, "+"}, {Word::minus, "-"},
  {Word::times, "*"}, {Word::divide, "/"}, {Word::remainder, "%"}, {Word::logicalNot, "!"}, {Word::increment, "++"},
  {Word::plusAssign, "+="}, {Word::minusAssign, "-="}, {Word::timesAssign, "*="}, {Word::divideAssign, "/="},
  {Word::remainderAssign, "%="}, {Word::andAssign, "&="}, {Word::orAssign, "|="}, {Word::xorAssign, "^="},
  {Word::shiftLeftAssign, "<<="}, {Word::shiftRightAssign, ">>="}, {Word::shiftLeft, "<<"}, {Word::shiftRight, ">>"},
  {Word::bitAnd, "&"}, {Word::bitOr, "|"}, {Word::bitXor, "^"}, {Word::bitNot, "~"}, {Word::question, "?"},
  {Word::colon, ":"}, {Word::dot, "."}, {Word::openBracket, "["}, {Word::closeBracket, "]"}, {Word::holeEnd, "}"},
};
// clang-format on

constexpr auto spellingsByWord = [] {
  std::array<std::string_view, static_cast<std::size_t>(Word::templateEnd) + 1> table{};
  for (const auto& [word, text] : spellings) table.at(static_cast<std::size_t>(word)) = text;
  return table;
}();

} // namespace

std::string_view spelling(Word word) { return spellingsByWord.at(static_cast<std::size_t>(word)); }

/// The classic levels, with the operators that classic lacks where C has them.
int levelOf(Word word) {
  switch (word) {
  case Word::logicalOr:
  case Word::logicalAnd: return logicLevel;
  case Word::bitOr: return 2;
  case Word::bitXor: return 3;
  case Word::bitAnd: return 4;
  case Word::equal:
  case Word::unequal:
  case Word::less:
  case Word::lessOrEqual:
  case Word::greater:
  case Word::greaterOrEqual: return comparisonLevel;
  case Word::shiftLeft:
  case Word::shiftRight: return 6;
  case Word::plus:
  case Word::minus: return 7;
  case Word::times:
  case Word::divide: return productLevel;
  case Word::remainder: return remainderLevel;
  default: return 0;
  }
}

Word operatorOf(Word assignment) {
  switch (assignment) {
  case Word::increment:
  case Word::plusAssign: return Word::plus;
  case Word::decrement:
  case Word::minusAssign: return Word::minus;
  case Word::timesAssign: return Word::times;
  case Word::divideAssign: return Word::divide;
  case Word::remainderAssign: return Word::remainder;
  case Word::andAssign: return Word::bitAnd;
  case Word::orAssign: return Word::bitOr;
  case Word::xorAssign: return Word::bitXor;
  case Word::shiftLeftAssign: return Word::shiftLeft;
  case Word::shiftRightAssign: return Word::shiftRight;
  default: return Word::end;
  }
}

} // namespace pxd::syntax
