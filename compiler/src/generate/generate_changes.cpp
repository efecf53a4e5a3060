// Assignments, `++` and `--`. A script can be preempted between any two opcodes, so a global or an item is changed by
// the one opcode `update`: two scripts that each do `alarms++` always count two.

#include "generate/generator.hpp"

namespace pxd::syntax {
namespace {

bool isLocal(const Expression& place) {
  return place.kind == Expression::variable && place.symbol->kind != Symbol::global;
}

bool mayChangeThings(const Expression& expression) {
  const bool calls =
      expression.kind == Expression::call && (expression.builtin == Builtin::none || changesList(expression.builtin));
  if (calls || expression.kind == Expression::assignment || expression.kind == Expression::prefix ||
      expression.kind == Expression::postfix)
    return true;
  for (const Expression& operand : expression.operands) {
    if (mayChangeThings(operand)) return true;
  }
  return false;
}

/// Of `g = g + e`, the `e`: people who write that mean `g += e`.
const Expression* findCompoundValue(const Expression& place, const Expression& value) {
  if (place.kind != Expression::variable || isLocal(place) || value.kind != Expression::chain) return nullptr;
  const Expression& left = value.operands[0];
  const Expression& right = value.operands[1];
  const bool matches = left.kind == Expression::variable && left.symbol == place.symbol && right.next == nullptr &&
                       right.wanted == place.type && value.type != Type::boolean && value.type == place.type;
  return matches && !mayChangeThings(right) ? &right : nullptr;
}

} // namespace

void Generator::pushIndices(const Expression& place) {
  if (place.kind != Expression::item) return;
  pushIndices(place.operands[0]);
  push(place.operands[1]);
}

Draft& Generator::emitAt(Opcode opcode, const Expression& place) {
  const Symbol& variable = *rootOf(place).symbol;
  source_ = place.range.begin;
  Draft& draft = emit(opcode, variable.index, variable.type.type);
  draft.global = variable.kind == Symbol::global;
  draft.indices = static_cast<std::uint8_t>(variable.type.type.depth() - place.type.type.depth());
  return draft;
}

void Generator::assign(const Expression& assignment, bool keepsValue) {
  const Expression& place = assignment.operands[0];
  const Expression* value = place.next;
  const Type type = place.type.type;
  Word op = operatorOf(assignment.op);
  if (const Expression* right = op == Word::end ? findCompoundValue(place, *value) : nullptr) {
    value = right;
    op = right->joiner;
  }
  if (isLocal(place) || (op == Word::end && place.kind == Expression::variable)) {
    if (op != Word::end) evaluate(place);
    push(*value);
    if (op != Word::end) emit(opcodeOf(op, type));
    if (keepsValue) emit(Opcode::dup);
    isLocal(place) ? emitStore(place.symbol->index, type) : emit(Opcode::gstore, place.symbol->index);
    return;
  }
  pushIndices(place);
  push(*value);
  if (keepsValue) {
    emit(Opcode::dup);
    emitStore(scratchSlot(), type);
  }
  if (op == Word::end) {
    emitAt(Opcode::set, place);
  } else {
    emitAt(Opcode::update, place).combine = opcodeOf(op, type);
  }
  if (keepsValue) emitLoad(scratchSlot(), type);
  if (op != Word::end) emit(keepsValue ? opcodeOf(op, type) : Opcode::pop);
}

void Generator::increment(const Expression& change, bool keepsValue) {
  const Expression& place = change.operands[0];
  const Type type = place.type.type;
  const Opcode opcode = opcodeOf(operatorOf(change.op), type);
  const auto pushOne = [&] { type == Type::real ? emitFloat(1) : emitInt(1); };
  const bool keepsOld = keepsValue && change.kind == Expression::postfix;
  if (change.inert) {
    if (keepsValue) evaluate(place);
  } else if (isLocal(place)) {
    if (keepsOld) evaluate(place);
    evaluate(place);
    pushOne();
    emit(opcode);
    emitStore(place.symbol->index, type);
    if (keepsValue && !keepsOld) evaluate(place);
  } else {
    pushIndices(place);
    pushOne();
    emitAt(Opcode::update, place).combine = opcode;
    if (keepsOld) return;
    if (keepsValue) pushOne();
    emit(keepsValue ? opcode : Opcode::pop);
  }
}

} // namespace pxd::syntax
