#include <pxd/detail/tokens.hpp>

namespace pxd::syntax {

std::string_view spelling(Word word) {
  // clang-format off
#define PXD_SPELL(name, text) case Word::name: return text;
  switch (word) {
  PXD_KEYWORDS(PXD_SPELL) PXD_SOFT_WORDS(PXD_SPELL) PXD_SIGNS(PXD_SPELL)
  case Word::holeEnd: return "}";
  default: return {};
  }
#undef PXD_SPELL
  // clang-format on
}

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
