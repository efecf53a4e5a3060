// Assignments, `++` and `--`. A script can be preempted between any two opcodes, so a global or an item is changed by
// the one opcode `update`: two scripts that each do `alarms++` always count two. So is a variable that branches share.

#include "generate/generator.hpp"

namespace pxd::syntax {
namespace {

bool isLocal(const Expression& place) {
  return place.kind == Expression::variable && place.symbol->kind != Symbol::global;
}

/// Of `g = g + e`, the `e`: people who write that mean `g += e`.
const Expression* findCompoundValue(const Expression& place, const Expression& value, bool sharesLocals) {
  if (place.kind != Expression::variable || (isLocal(place) && !sharesLocals) || value.kind != Expression::chain)
    return nullptr;
  const Expression& left = value.operands[0];
  const Expression& right = value.operands[1];
  const bool matches = left.kind == Expression::variable && left.symbol == place.symbol && right.next == nullptr &&
                       right.wanted == place.type && value.type != Type::boolean && value.type == place.type;
  return matches && !right.changesThings ? &right : nullptr;
}

} // namespace

void Generator::pushIndices(const Expression& place) {
  if (place.kind == Expression::property) openProperty(place);
  if (!isStep(place)) return;
  pushIndices(place.operands[0]);
  if (place.kind == Expression::item) push(place.operands[1]);
}

std::vector<Generator::Hidden> Generator::hideIndices(const Expression& place) {
  if (place.kind == Expression::property) openProperty(place);
  if (!isStep(place)) return {};
  std::vector<Hidden> indices = hideIndices(place.operands[0]);
  if (place.kind == Expression::item) {
    push(place.operands[1]);
    indices.push_back(hide("index", place.operands[1].wanted.type));
  }
  return indices;
}

void Generator::openProperty(const Expression& property) {
  const Scope scope = openScope();
  push(property.operands[0]);
  const Hidden thing = hide("thing", property.operands[0].type.type);
  properties_.push_back({scope, thing, scratchSlot()});
  ++nextSlot_;
}

void Generator::emitPlace(Opcode opcode, const Expression& place, std::uint32_t variable, Opcode combine) {
  const Expression& root = rootOf(place);
  Draft& draft = emit(opcode, variable, root.type.type);
  draft.global = root.symbol->kind == Symbol::global;
  draft.combine = combine;
  const auto addSteps = [&](const auto& self, const Expression& step) -> void {
    if (!isStep(step)) return;
    self(self, step.operands[0]);
    step.kind == Expression::field ? draft.addFieldStep(step.symbol->position) : draft.addItemStep();
  };
  addSteps(addSteps, place);
}

/// A property is read as late as it can be, changed in a variable, and written back at once.
void Generator::emitAt(Opcode opcode, const Expression& place, Opcode combine) {
  const Expression& root = rootOf(place);
  source_ = place.range.begin;
  if (root.kind != Expression::property) {
    emitPlace(opcode, place, root.symbol->index, combine);
    return;
  }
  const OpenProperty open = properties_.back();
  const Type type = root.type.type;
  const bool replaces = opcode == Opcode::set && &root == &place;
  if (!replaces) {
    emitLoad(open.thing);
    emit(Opcode::callHost, root.symbol->index);
  }
  emitStore(open.value, type);
  if (!replaces) emitPlace(opcode, place, open.value, combine);
  if (opcode == Opcode::get) return;
  emitLoad(open.thing);
  emitTake({open.value, type});
  emit(Opcode::callHost, root.symbol->index + 1);
  properties_.pop_back();
  closeScope(open.scope);
}

void Generator::assign(const Expression& assignment, bool keepsValue) {
  const Expression& place = assignment.operands[0];
  const Expression* value = place.next;
  const Type type = place.type.type;
  Word op = operatorOf(assignment.op);
  if (const Expression* right = op == Word::end ? findCompoundValue(place, *value, current_->hasBranches) : nullptr) {
    value = right;
    op = right->joiner;
  }
  if ((isLocal(place) && !current_->hasBranches) || (op == Word::end && place.kind == Expression::variable)) {
    if (op != Word::end) evaluate(place);
    push(*value);
    if (op != Word::end) emit(opcodeOf(op, type));
    if (keepsValue) emit(Opcode::dup);
    isLocal(place) ? emitStore(place.symbol->index, type) : emit(Opcode::gstore, place.symbol->index);
    return;
  }
  pushIndices(place);
  push(*value);
  const Hidden kept{keepsValue ? scratchSlot() : 0, type};
  if (keepsValue) {
    emit(Opcode::dup);
    emitStore(kept.slot, type);
  }
  if (op == Word::end) {
    emitAt(Opcode::set, place);
  } else {
    emitAt(Opcode::update, place, opcodeOf(op, type));
  }
  if (keepsValue) emitLoad(kept);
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
  } else if (isLocal(place) && !current_->hasBranches) {
    if (keepsOld) evaluate(place);
    evaluate(place);
    pushOne();
    emit(opcode);
    emitStore(place.symbol->index, type);
    if (keepsValue && !keepsOld) evaluate(place);
  } else {
    pushIndices(place);
    pushOne();
    emitAt(Opcode::update, place, opcode);
    if (keepsOld) return;
    if (keepsValue) pushOne();
    emit(keepsValue ? opcode : Opcode::pop);
  }
}

} // namespace pxd::syntax
