// Conditions become jumps, and a `bool` is only made where one is kept.

#include "generate/generator.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::syntax {
namespace {

/// The jump that is taken if the comparison holds.
Opcode jumpOf(Word comparison, Type type) {
  const bool real = type == Type::real;
  switch (comparison) {
  case Word::less: return real ? Opcode::ifFcmplt : Opcode::ifIcmplt;
  case Word::lessOrEqual: return real ? Opcode::ifFcmple : Opcode::ifIcmple;
  case Word::greater: return real ? Opcode::ifFcmpgt : Opcode::ifIcmpgt;
  case Word::greaterOrEqual: return real ? Opcode::ifFcmpge : Opcode::ifIcmpge;
  default: break;
  }
  const Opcode equal = real                             ? Opcode::ifFcmpeq
                       : type.erased() == Type::integer ? Opcode::ifIcmpeq
                       : type == Type::string           ? Opcode::ifAcmpeq
                                                        : Opcode::ifEqual;
  return comparison == Word::equal ? equal : detail::negateJump(equal);
}

} // namespace

void Generator::branch(const Expression& condition, bool sense, Label target) {
  if (condition.kind == Expression::unary) {
    branch(condition.operands[0], !sense, target);
  } else if (condition.kind != Expression::chain) {
    evaluate(condition);
    emitJump(sense ? Opcode::ifne : Opcode::ifeq, target);
  } else if (levelOf(condition.operands[1].joiner) == logicLevel) {
    branchOnLogic(condition, sense, target);
  } else {
    branchOnComparison(condition, sense, target);
  }
}

/// The chain groups to the left, so where each operand jumps is worked out from the right. An operator whose left side
/// decides it either decides the whole, or skips its right side.
void Generator::branchOnLogic(const Expression& chain, bool sense, Label target) {
  struct Test {
    const Expression* operand;
    bool sense = false;
    Label target{};
    std::optional<Label> after = {};
  };
  std::vector<Test> tests;
  for (const Expression& operand : chain.operands) tests.push_back({&operand});
  for (auto test = tests.rbegin(); test != tests.rend(); ++test) {
    test->sense = sense;
    test->target = target;
    const bool decisive = test->operand->joiner == Word::logicalOr;
    if (test->operand == chain.operands.first || sense == decisive) continue;
    sense = decisive;
    test->after = target = makeLabel();
  }
  for (const Test& test : tests) {
    branch(*test.operand, test.sense, test.target);
    if (test.after) putLabel(*test.after);
  }
}

void Generator::branchOnComparison(const Expression& chain, bool sense, Label target) {
  SourceType left = chain.operands[0].type;
  evaluate(chain.operands[0]);
  for (const Expression& right : chain.operands.rest()) {
    convert(std::exchange(left, Type::boolean), right.wanted);
    push(right);
    const bool ordersTexts =
        right.wanted == Type::string && right.joiner != Word::equal && right.joiner != Word::unequal;
    if (ordersTexts) {
      emit(Opcode::strCompare);
      emitInt(0);
    }
    const Opcode holds = jumpOf(right.joiner, ordersTexts ? Type::integer : right.wanted.type);
    if (right.next == nullptr) {
      emitJump(sense ? holds : detail::negateJump(holds), target);
    } else {
      const Label otherwise = makeLabel();
      emitJump(detail::negateJump(holds), otherwise);
      pushOutcome(otherwise);
    }
  }
}

void Generator::pushCondition(const Expression& condition) {
  const Label otherwise = makeLabel();
  branch(condition, false, otherwise);
  pushOutcome(otherwise);
}

void Generator::pushOutcome(Label otherwise) {
  const Label end = makeLabel();
  emitInt(1);
  emitJump(Opcode::jump, end);
  putLabel(otherwise);
  emitInt(0);
  putLabel(end);
}

} // namespace pxd::syntax
