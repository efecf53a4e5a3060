#include "generate/generator.hpp"

#include <algorithm>

namespace pxd::syntax {

void Generator::generateSwitch(const Statement& selection) {
  const Scope scope = openScope();
  push(*selection.value);
  const Hidden value = hide("switch", selection.value->wanted.type);
  const Label end = makeLabel();
  Label otherwise = end;
  std::vector<Label> arms;
  std::vector<Case> cases;
  for (const Statement& arm : selection.children) {
    arms.push_back(makeLabel());
    if (arm.target == Word::defaultWord) otherwise = arms.back();
    for (const Expression& label : arm.operands) cases.push_back({&label, arms.back()});
  }
  std::sort(cases.begin(), cases.end(), [&](const Case& a, const Case& b) {
    return value.type == Type::string ? *a.label->stringValue < *b.label->stringValue
                                      : a.label->intValue < b.label->intValue;
  });
  source_ = selection.range.begin;
  findCase(value, cases, otherwise);
  const Label outer = std::exchange(loop_.exit, end);
  const std::size_t depth = std::exchange(loopDepths_.exit, regions_.size());
  std::size_t next = 0;
  for (const Statement& arm : selection.children) {
    putLabel(arms[next++]);
    generate(*arm.body);
    emitJump(Opcode::jump, end);
  }
  loopDepths_.exit = depth;
  loop_.exit = outer;
  putLabel(end);
  closeScope(scope);
}

/// Halves the cases, which are sorted, until few are left.
void Generator::findCase(Hidden value, std::span<const Case> cases, Label otherwise) {
  constexpr std::size_t few = 4;
  const bool isText = value.type == Type::string;
  const auto pushBoth = [&](const Case& each) {
    emitLoad(value);
    isText ? emitString(each.label->stringValue) : emitInt(each.label->intValue);
  };
  while (cases.size() > few) {
    const Label upper = makeLabel();
    pushBoth(cases[cases.size() / 2]);
    if (isText) {
      emit(Opcode::strCompare);
      emitInt(0);
    }
    emitJump(Opcode::ifIcmpge, upper);
    findCase(value, cases.first(cases.size() / 2), otherwise);
    putLabel(upper);
    cases = cases.subspan(cases.size() / 2);
  }
  for (const Case& each : cases) {
    pushBoth(each);
    emitJump(isText ? Opcode::ifAcmpeq : Opcode::ifIcmpeq, each.target);
  }
  emitJump(Opcode::jump, otherwise);
}

} // namespace pxd::syntax
