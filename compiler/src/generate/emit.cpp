// The generator's drafts, slots and scopes.

#include "generate/generator.hpp"

#include <algorithm>

namespace pxd::syntax {
namespace {

constexpr std::uint32_t stillOpen = UINT32_MAX;

Opcode byType(Type type, Opcode ofInt, Opcode ofString, Opcode ofAny) {
  return type.erased() == Type::integer ? ofInt : type == Type::string ? ofString : ofAny;
}

} // namespace

void Generator::spend(std::size_t drafts) {
  if (drafts > draftsLeft_)
    throw TooLarge{"makes too much code; split the file, or give a long value to only one variable"};
  draftsLeft_ -= drafts;
}

Draft& Generator::emit(Opcode opcode, std::uint32_t operand, Type type) {
  spend(1);
  Draft& draft = code_.drafts.emplace_back();
  draft.opcode = opcode;
  draft.operand = operand;
  draft.type = type.unnamed(); // The code of a module does not depend on its enums' names.
  draft.source = source_;
  draft.order = static_cast<std::uint32_t>(code_.drafts.size() - 1);
  return draft;
}

void Generator::emitString(const std::string* value) {
  spend(value->size() / sizeof(Draft));
  emit(Opcode::ldcString).text = value;
}

void Generator::emitZero(Type type) {
  static const std::string empty;
  if (type.erased() == Type::integer) {
    emitInt(0);
  } else if (type == Type::real) {
    emitFloat(0);
  } else if (type == Type::string) {
    emitString(&empty);
  } else {
    emit(Opcode::zero, 0, type);
  }
}

void Generator::emitLoad(std::uint32_t slot, Type type) {
  emit(byType(type, Opcode::iload, Opcode::aload, Opcode::load), slot, type);
}

Draft& Generator::emitStore(std::uint32_t slot, Type type) {
  return emit(byType(type, Opcode::istore, Opcode::astore, Opcode::store), slot, type);
}

void Generator::emitReturn(Type type) {
  emit(type == Type::none ? Opcode::returnVoid : byType(type, Opcode::ireturn, Opcode::areturn, Opcode::returnValue));
}

void Generator::emitTake(Hidden variable) {
  if (variable.type.isCounted()) {
    emit(Opcode::take, variable.slot, variable.type);
  } else {
    emitLoad(variable);
  }
}

void Generator::emitRelease(Hidden variable) {
  if (!variable.type.isContainer()) return;
  emitZero(variable.type);
  emitStore(variable.slot, variable.type);
}

std::uint32_t Generator::scratchSlot() {
  if (nextSlot_ > maxSlot)
    throw TooLarge{"has more than 65535 variables at once; use a list, or split it into functions"};
  slotLimit_ = std::max(slotLimit_, nextSlot_ + 1);
  return nextSlot_;
}

void Generator::beginName(std::string name, std::uint32_t slot, Type type) {
  openNames_.push_back(names_.size());
  names_.push_back({std::move(name), slot, type, static_cast<std::uint32_t>(code_.drafts.size()), stillOpen});
}

void Generator::endName(std::uint32_t slot) {
  const auto holds = [&](std::size_t index) { return names_[index].slot == slot; };
  const auto found = std::find_if(openNames_.rbegin(), openNames_.rend(), holds);
  names_[*found].end = static_cast<std::uint32_t>(code_.drafts.size());
  openNames_.erase(std::next(found).base());
}

std::uint32_t Generator::addVariable(std::string name, Type type) {
  const std::uint32_t slot = scratchSlot();
  ++nextSlot_;
  emitStore(slot, type);
  beginName(std::move(name), slot, type);
  return slot;
}

void Generator::closeScope(Scope scope) {
  for (; openNames_.size() > scope.firstName; openNames_.pop_back()) {
    names_[openNames_.back()].end = static_cast<std::uint32_t>(code_.drafts.size());
  }
  nextSlot_ = std::max(scope.firstSlot, slotFloor_);
}

} // namespace pxd::syntax
