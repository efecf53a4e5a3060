// To opcodes an enum is an int, so a module that shows one as text gets a function that knows the names.

#include "generate/generator.hpp"

#include <fmt/core.h>

namespace pxd::syntax {

std::uint32_t Generator::namingFunctionOf(SourceType type) {
  const auto [entry, added] = namingFunctions_.try_emplace(type.type.id());
  if (added) {
    entry->second = addRoutine(fmt::format("(name of {})", analysis_.toString(type)), Type::string);
    builder_.module().routines.back().parameters = {{type.type, "value"}};
    namedTypes_.push_back(type);
  }
  return entry->second;
}

void Generator::generateNamingFunctions() {
  // The function of a list adds that of its items.
  for (std::size_t done = 0; done < namedTypes_.size();) {
    const SourceType type = namedTypes_[done++];
    const Symbol& enumeration = *analysis_.declaredTypes.at(type.type.entry());
    beginRoutine(enumeration);
    slotLimit_ = nextSlot_ = 2;
    type.isList() ? nameItems(type) : nameMember(enumeration);
    emitReturn(Type::string);
    finishRoutine(namingFunctionOf(type));
  }
}

/// A value that no member has gives its digits.
void Generator::nameMember(const Symbol& enumeration) {
  for (const Symbol& member : enumeration.members) {
    const Label next = makeLabel();
    emitLoad(1, Type::integer);
    emitInt(member.number);
    emitJump(Opcode::ifIcmpne, next);
    emitString(analysis_.keep(nameOf(member)));
    emitReturn(Type::string);
    putLabel(next);
  }
  emitLoad(1, Type::integer);
  emit(Opcode::intToString);
}

/// Makes a list of the items' names, which the runtime then shows like any other.
void Generator::nameItems(SourceType list) {
  const Type names(Type::string, 1);
  const Scope scope = openScope();
  emitZero(names);
  const std::uint32_t result = addVariable("names", names);
  emitInt(0);
  const std::uint32_t index = addVariable("index", Type::integer);
  const Label top = makeLabel();
  const Label end = makeLabel();
  putLabel(top, Draft::loopLabel);
  emitLoad(index, Type::integer);
  emitLoad(1, list.type);
  emit(Opcode::listLength);
  emitJump(Opcode::ifIcmpge, end);
  emitLoad(1, list.type);
  emitLoad(index, Type::integer);
  emit(Opcode::listGet);
  convert(list.element(), Type::string);
  emit(Opcode::listPush, result, names);
  emit(Opcode::iinc, index, Type::integer).amount = 1;
  emitJump(Opcode::jump, top);
  putLabel(end);
  emitLoad(result, names);
  convert(names, Type::string);
  closeScope(scope);
}

} // namespace pxd::syntax
