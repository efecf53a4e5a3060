#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

bool isEquality(Word op) { return op == Word::equal || op == Word::unequal; }
bool isBitwise(Word op) { return op >= Word::shiftLeft && op <= Word::bitXor; }

/// The type that the operator sees: for those that take only ints, a whole float is one.
SourceType typeFor(Word op, const Expression& operand) {
  const bool needsInt = isBitwise(op) || op == Word::bitNot;
  return needsInt && operand.type == Type::real && isWhole(operand) ? Type::integer : operand.type;
}

Range rangeOfJoiner(const Expression& operand) {
  return {operand.joinerOffset, operand.joinerOffset + static_cast<std::uint32_t>(spelling(operand.joiner).size())};
}

/// The type in which the operator works on these two, or `none`.
SourceType workingType(Word op, SourceType left, SourceType right) {
  const int level = levelOf(op);
  const bool hasText = left == Type::string || right == Type::string;
  if (level == logicLevel) return left == Type::boolean && right == Type::boolean ? Type::boolean : Type::none;
  if (isBitwise(op)) return isEnumOrInt(left) && isEnumOrInt(right) ? Type::integer : Type::none;
  if (level == comparisonLevel && left.isEnum() && right.isEnum() && left != right) return Type::none;
  if (left.isNumber() && right.isNumber())
    return left == Type::real || right == Type::real ? Type::real : Type::integer;
  if (level == comparisonLevel && left == Type::string && right == Type::string) return left;
  if ((left.isVector() || right.isVector()) && level != comparisonLevel && op != Word::remainder && !hasText)
    return left == right || right.isNumber() ? left : left.isNumber() ? right : Type::none;
  if (op == Word::plus) return hasText ? Type::string : left.isList() && left == right ? left : Type::none;
  if (!isEquality(op)) return Type::none;
  return left == right ? left : hasText && showsAsText(left) && showsAsText(right) ? Type::string : Type::none;
}

std::string_view adviceFor(Word op, SourceType left, const Expression& right) {
  const bool hasBool = left == Type::boolean || right.type == Type::boolean;
  if (levelOf(op) == logicLevel) return "; each side must be a condition, as in 'x != 0'";
  if (isBitwise(op) && left == right.type && hasBool) return "; for conditions, use '&&', '||' or '!='";
  if (isBitwise(op) && hasBool) return "; comparisons bind more tightly, so add parentheses, as in '(flags & 4) != 0'";
  if (levelOf(op) == comparisonLevel && !isEquality(op) && left == Type::boolean)
    return "; to test a range, write 'a < b && b < c'";
  if (op == Word::plus && left.isList() && left.element() == right.type)
    return "; to add one item, use push(list, item)";
  if (levelOf(op) == comparisonLevel && !isEquality(op) && (left.isVector() || right.type.isVector()))
    return "; compare a part, or the length()";
  if (op == Word::remainder && left == Type::string) return "; a text with values in it is written $\"{count} coins\"";
  if (left.isFunction() != right.type.isFunction()) return "; to call a function, add '(...)'";
  if ((left == Type::string && right.type.isNumber()) || (right.type == Type::string && left.isNumber()))
    return isEquality(op) ? "" : "; if the text holds digits, read it with (int)";
  return "";
}

} // namespace

SourceType Checker::checkUnary(Expression& unary) {
  checkValue(unary.operands[0]);
  const SourceType type = unary.operands[0].wanted = typeFor(unary.op, unary.operands[0]);
  if (type.isUnknown()) return type;
  const bool fits = unary.op == Word::logicalNot ? type == Type::boolean
                    : unary.op == Word::minus    ? type.isNumber() || type.isVector()
                                                 : isEnumOrInt(type);
  if (fits) return type.type.unnamed();
  return error(unary.range, "'{}' does not work on {}{}", spelling(unary.op), describe(type),
               unary.op == Word::logicalNot && type.isNumber() ? "; compare it, as in 'x == 0'" : "");
}

SourceType Checker::checkOperator(Word op, Range range, SourceType left, const Expression& right) {
  if (left.isUnknown() || right.type.isUnknown()) return SourceType::unknown();
  const SourceType working = workingType(op, left, typeFor(op, right));
  if (working == Type::none)
    return error(range, "'{}' does not work on {} and {}{}", spelling(op), describe(left), describe(right.type),
                 adviceFor(op, left, right));
  return working;
}

SourceType Checker::checkChain(Expression& chain, SourceType hint) {
  const bool joins = chain.operands[1].joiner == Word::plus && (hint.isList() || hint.isUnknown());
  // In `none == x`, the right side says what the left is.
  const Expression& first = chain.operands[0];
  const bool needsHint = first.kind == Expression::variable
                             ? first.name.id == idOf(Word::noneWord) && meanings_[first.name.id].variable == nullptr
                             : first.kind == Expression::map && first.operands.empty();
  checkValue(chain.operands[0], joins ? hint : needsHint ? checkValue(chain.operands[1]) : SourceType());
  SourceType left = typeFor(chain.operands[1].joiner, chain.operands[0]);
  for (Expression& right : chain.operands.rest()) {
    checkValue(right, left);
    right.wanted = checkOperator(right.joiner, rangeOfJoiner(right), left, right);
    left = levelOf(right.joiner) == comparisonLevel && !right.wanted.isUnknown() ? Type::boolean : right.wanted;
  }
  checkGrouping(chain);
  return left;
}

/// Classic has `||` with `&&` on one level, and `==` with `<`, and it binds `%` more tightly than `*`.
void Checker::checkGrouping(const Expression& chain) {
  const std::uint32_t begin = chain.operands[0].range.begin;
  const auto tell = [&](const Expression& at, std::string_view here, std::string_view inC) {
    warn(rangeOfJoiner(at), "this means '{}' here, but '{}' in C; add parentheses to say which you mean", here, inC);
  };
  const Expression* previous = chain.operands.first;
  for (const Expression& middle : chain.operands.rest()) {
    const std::uint32_t leftEnd = std::exchange(previous, &middle)->range.end;
    const Word op = middle.joiner;
    const bool hidesRemainder =
        levelOf(op) == productLevel && middle.kind == Expression::chain && !middle.parenthesized;
    const Expression* right = hidesRemainder ? &middle.operands[1] : middle.next;
    if (right == nullptr) return;
    const bool looserInC =
        op == Word::logicalOr ? right->joiner == Word::logicalAnd : isEquality(op) && !isEquality(right->joiner);
    if (!hidesRemainder && !looserInC) continue;
    const std::string a = excerpt(begin, leftEnd);
    const std::string b = excerpt(hidesRemainder ? middle.operands[0] : middle);
    const std::string leftFirst =
        fmt::format("({} {} {}) {} {}", a, spelling(op), b, spelling(right->joiner), excerpt(*right));
    const std::string rightFirst =
        fmt::format("{} {} ({} {} {})", a, spelling(op), b, spelling(right->joiner), excerpt(*right));
    tell(*right, hidesRemainder ? rightFirst : leftFirst, hidesRemainder ? leftFirst : rightFirst);
    return;
  }
}

bool Checker::checkPlace(const Expression& place) {
  const Expression& root = rootOf(place);
  if (place.type.isUnknown()) return false;
  if (!fitsInstruction(place)) {
    error(place.range, "a change can reach {} steps deep; take a part out into a variable, and put it back",
          maxStepsWithFields);
    return false;
  }
  if (root.kind == Expression::property) {
    root.symbol->isChanged = true;
    if (root.symbol->isConstant)
      error(root.name.range, "the property '{}' is const: the engine lets scripts only read it", nameOf(*root.symbol));
    return !root.symbol->isConstant;
  }
  if (root.kind != Expression::variable) {
    error(place.range, "only a variable, or an item or a field of one, can be changed");
    return false;
  }
  if (root.symbol->captured != nullptr) {
    error(root.range, "a lambda has only a copy of '{}', and cannot change it; return the new value, or use a global",
          nameOf(*root.symbol));
    return false;
  }
  noteChange(place);
  if (!root.symbol->isConstant) return true;
  if (root.symbol->module != nullptr) {
    error(root.range, "'{}' is a constant, and cannot be changed", nameOf(*root.symbol));
    return false;
  }
  error(root.range, "'{}' is a constant, and cannot be changed; remove 'const' on {}", nameOf(*root.symbol),
        whereDeclared(*root.symbol));
  return false;
}

SourceType Checker::checkAssignment(Expression& assignment) {
  Expression& place = assignment.operands[0];
  Expression& value = assignment.operands[1];
  const Word op = operatorOf(assignment.op);
  if (op == Word::end && place.kind == Expression::variable) {
    Symbol* variable = meanings_[place.name.id].variable;
    const bool wasRead = variable != nullptr && variable->isRead;
    place.isChecked = true;
    place.wanted = place.type = checkVariable(place, "; to make one, put its type first, as in 'int count = 0'");
    if (variable != nullptr) variable->isRead = wasRead || place.symbol != variable;
  } else {
    checkValue(place);
  }
  const SourceType type = checkPlace(place) ? place.type : SourceType::unknown();
  const Expression* named = &place;
  while (named->kind == Expression::item) named = named->operands.first;
  const Asker asker{place.kind == Expression::item ? "an item of '{}' is" : "'{}' holds",
                    analysis_.names[named->name.id]};
  if (op == Word::end) {
    expect(value, type, asker);
    return type;
  }
  checkValue(value, type);
  const SourceType working = checkOperator(op, assignment.name.range, type, value);
  if (working.isUnknown()) return working;
  if (type.isEnum())
    return error(assignment.name.range, "arithmetic on {} gives an int; convert it back with ({})", describe(type),
                 analysis_.toString(type));
  if (working == type) {
    value.wanted = type;
  } else if (type.isNumber() && !working.isVector()) {
    convert(value, type, asker);
  } else {
    return error(assignment.name.range, "this gives {}, but the variable holds {}{}", describe(working), describe(type),
                 type.element() == value.type ? "; to add one item, use push(list, item)" : "");
  }
  return type;
}

SourceType Checker::checkIncrement(Expression& change) {
  Expression& place = change.operands[0];
  const SourceType type = checkValue(place);
  if (type.isUnknown()) return type;
  change.inert = change.inert && place.kind == Expression::member;
  if (change.inert) return Type::integer;
  if (!type.isNumber() || type.isEnum())
    return error(change.range, "'{}' counts an int or a float, and this is {}", spelling(change.op), describe(type));
  if (change.op == Word::decrement && current_->file->isClassic && place.kind == Expression::variable) {
    if (!muted_) decrements_.push_back({current_, &change});
  } else {
    checkPlace(place);
  }
  return type;
}

} // namespace pxd::syntax
