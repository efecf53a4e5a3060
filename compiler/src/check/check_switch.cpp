#include "check/checker.hpp"

#include <set>

namespace pxd::syntax {

/// Leaves the label's value in it. Gives false if it has none.
bool Checker::checkLabel(Expression& label, SourceType type) {
  Expression& value = label.operands[0];
  const std::size_t errors = analysis_.count(Severity::error);
  expect(value, type, {"a label of this switch must be"});
  if (errors != analysis_.count(Severity::error) || type.isUnknown() || value.type.isUnknown()) return false;
  const std::optional<Literal> literal = constantOf(value);
  if (!literal || !literal->value) {
    error(value.range, "a label must be {} that is constant; to compare with anything else, use 'if'", describe(type));
    return false;
  }
  if (type == Type::string) {
    label.stringValue = analysis_.keep(std::get<std::string>(*literal->value));
  } else {
    label.intValue = std::get<std::int32_t>(*literal->value);
  }
  return true;
}

bool Checker::checkSwitch(Statement& selection) {
  Expression& value = *selection.value;
  SourceType type = checkValue(value);
  if (type == Type::real && isWhole(value)) type = value.wanted = Type::integer;
  if (!isEnumOrInt(type) && type != Type::string && !type.isUnknown())
    type = error(value.range, "a switch takes an int, an enum or a string, and this is {}; use 'if'", describe(type));
  std::set<Constant> seen;
  bool knowsAll = true;
  bool hasDefault = false;
  bool goesOn = false;
  const Exits outer = std::exchange(exits_, {&goesOn, exits_.inLoop, exits_.inDefer});
  const std::size_t tests = tests_.size();
  noteTests(value);
  for (Statement& arm : selection.children) {
    // What an earlier arm waits for does not come between the test and this one.
    for (std::size_t i = tests; i < tests_.size(); ++i) tests_[i].edges = edges_.size();
    muted_ = arm.damaged;
    for (Expression& label : arm.operands) {
      if (!checkLabel(label, type)) {
        knowsAll = false;
      } else if (!seen.insert(type == Type::string ? Constant(*label.stringValue) : Constant(label.intValue)).second) {
        error(label.operands[0].range, "this switch has a label of this value already; remove one");
      }
    }
    if (arm.target == Word::defaultWord && std::exchange(hasDefault, true))
      error(arm.range, "this switch has a 'default' already; remove one");
    if (check(*arm.body)) goesOn = true;
  }
  tests_.resize(tests);
  exits_ = outer;
  muted_ = selection.damaged;
  if (hasDefault || !knowsAll) return goesOn;
  if (!type.isEnum()) return true;
  for (const Symbol& member : analysis_.declaredTypes[type.type.entry()]->members) {
    if (seen.contains(member.number)) continue;
    warn(value.range, "this switch has no case for '{}.{}'; add one, or a 'default'", analysis_.toString(type),
         nameOf(member));
    return true;
  }
  routine_->fallsOff = routine_->fallsOff || !goesOn;
  return goesOn;
}

} // namespace pxd::syntax
