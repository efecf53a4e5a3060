// The built-in functions that call a function for each item are loops in the caller's own code. So they are preempted,
// saved and reloaded like any other loop, and the function may wait.

#include "generate/generator.hpp"

namespace pxd::syntax {

void Generator::forEachItem(Hidden list, const std::function<void(Hidden index)>& body) {
  emitInt(0);
  const Hidden index = hide("position", Type::integer);
  const auto test = [&](Opcode opcode, Label target) {
    emitLoad(index);
    emitLoad(list);
    emit(Opcode::listLength);
    emitJump(opcode, target);
  };
  const Label top = makeLabel();
  const Label end = makeLabel();
  test(Opcode::ifIcmpge, end);
  putLabel(top, Draft::loopLabel);
  emitLoad(list);
  emitLoad(index);
  emit(Opcode::listGet);
  body(index);
  emit(Opcode::iinc, index.slot, Type::integer).amount = 1;
  test(Opcode::ifIcmplt, top);
  putLabel(end);
}

Generator::Hidden Generator::hideFunction(const Expression& function) {
  if (function.kind == Expression::lambda && function.symbol->isInlined) return {};
  push(function);
  return hide("function", function.type.type);
}

void Generator::emitItemCall(const Expression& call, Hidden function) {
  convert(call.operands[0].type.element(), analysis_.types.membersOf(call.operands[1].type.type)[1].type);
  if (function.type != Type::none) {
    emitLoad(function);
    emit(Opcode::callValue);
    return;
  }
  const Symbol& lambda = *call.operands[1].symbol;
  const Scope scope = openScope();
  Symbol& item = lambda.members[0];
  item.index = addVariable(nameOf(item), item.type.type);
  for (Symbol& capture : lambda.captures) capture.index = capture.captured->index;
  push(*lambda.value);
  closeScope(scope);
  source_ = call.name.range.begin;
}

void Generator::pushChanged(Hidden list, Type result, const std::function<void()>& change) {
  emitZero(result);
  const Hidden made = hide("result", result);
  forEachItem(list, [&](Hidden /*index*/) {
    change();
    emit(Opcode::listPush, made.slot, result);
  });
  emitRelease(list);
  emitTake(made);
}

void Generator::callWithFunction(const Expression& call) {
  const Scope scope = openScope();
  push(call.operands[0]);
  const Hidden list = hide("items", call.operands[0].type.type);
  const Hidden function = hideFunction(call.operands[1]);
  source_ = call.name.range.begin;
  if (call.builtin == Builtin::transform) {
    pushChanged(list, call.type.type, [&] { emitItemCall(call, function); });
  } else if (call.builtin == Builtin::filter) {
    emitZero(list.type);
    const Hidden kept = hide("result", list.type);
    forEachItem(list, [&](Hidden index) {
      const Label next = makeLabel();
      emitItemCall(call, function);
      emitJump(Opcode::ifeq, next);
      emitLoad(list);
      emitLoad(index);
      emit(Opcode::listGet);
      emit(Opcode::listPush, kept.slot, kept.type);
      putLabel(next);
    });
    emitRelease(list);
    emitTake(kept);
  } else {
    const bool isAny = call.builtin == Builtin::any;
    const Label decided = makeLabel();
    const Label end = makeLabel();
    forEachItem(list, [&](Hidden /*index*/) {
      emitItemCall(call, function);
      emitJump(isAny ? Opcode::ifne : Opcode::ifeq, decided);
    });
    emitInt(isAny ? 0 : 1);
    emitJump(Opcode::jump, end);
    putLabel(decided);
    emitInt(isAny ? 1 : 0);
    putLabel(end);
    emitRelease(list);
  }
  emitRelease(function);
  closeScope(scope);
}

/// Another script may change a global's length while the keys are worked out. Then they are worked out again.
void Generator::sortBy(const Expression& call) {
  const Scope scope = openScope();
  const Expression& place = call.operands[0];
  const std::vector<Hidden> indices = hideIndices(place);
  const Hidden function = hideFunction(call.operands[1]);
  const Label again = makeLabel();
  putLabel(again, Draft::loopLabel);
  for (const Hidden index : indices) emitLoad(index);
  emitAt(Opcode::get, place);
  const Hidden list = hide("items", place.type.type);
  for (const Hidden index : indices) emitLoad(index);
  pushChanged(list, analysis_.types.resultOf(call.operands[1].type.type).list(), [&] { emitItemCall(call, function); });
  emitAt(Opcode::listSortBy, place);
  emitJump(Opcode::ifeq, again);
  emitRelease(function);
  closeScope(scope);
}

void Generator::joinItems(const Expression& call) {
  const SourceType list = call.operands[0].type;
  push(call.operands[0]);
  if (list.element() != Type::string) {
    const Scope scope = openScope();
    pushChanged(hide("items", list.type), Type(Type::string, 1), [&] { convert(list.element(), Type::string); });
    closeScope(scope);
  }
  push(call.operands[1]);
  source_ = call.name.range.begin;
  emit(Opcode::strJoin);
}

} // namespace pxd::syntax
