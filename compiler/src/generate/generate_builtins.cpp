#include "generate/generator.hpp"

#include <unordered_set>

namespace pxd::syntax {
namespace {

Opcode opcodeOf(const Expression& call) {
  const SourceType subject = call.operands.empty() ? SourceType() : call.operands[0].type;
  if (call.builtin == Builtin::length && subject.isVector()) return Opcode::vlength;
  if (subject.isMap() && call.builtin == Builtin::length) return Opcode::mapLength;
  if (subject.isMap() && call.builtin == Builtin::contains) return Opcode::mapContains;
  if (subject.isMap() && call.builtin == Builtin::remove) return Opcode::mapRemove;
  return call.type == Type::real || subject.isList() ? info(call.builtin).forFloatsOrLists : info(call.builtin).opcode;
}

} // namespace

void Generator::callBuiltin(const Expression& call) {
  const Builtin builtin = call.builtin;
  const auto count = static_cast<std::uint32_t>(call.operands.size());
  const bool randomFloat = builtin == Builtin::random && call.type == Type::real && count > 0;
  if ((builtin >= Builtin::min && builtin <= Builtin::clamp) || randomFloat) return callOnNumbers(call);
  if (builtin == Builtin::wait && count > 1) return waitForValues(call);
  if (builtin == Builtin::sortBy) return sortBy(call);
  if (takesFunction(builtin)) return callWithFunction(call);
  if (changesList(builtin)) return changeContainer(call);
  if (builtin == Builtin::join && count == 2) return joinItems(call);
  if (builtin == Builtin::values && !call.operands[0].type.isMap())
    return pushMembers(*call.operands[0].symbol, call.type.type);
  const Opcode opcode = opcodeOf(call);
  for (const Expression& argument : call.operands) push(argument);
  if ((builtin == Builtin::substring || builtin == Builtin::slice) && count == 2) emitInt(INT32_MAX);
  source_ = call.name.range.begin;
  emit(opcode, builtin == Builtin::emit ? count - 1 : builtin == Builtin::send ? count - 2 : 0);
  if (builtin == Builtin::contains && opcode == Opcode::strFind) {
    // min(position + 1, 1)
    emitInt(1);
    emit(Opcode::iadd);
    emitInt(1);
    emit(Opcode::imin);
  }
}

void Generator::callOnNumbers(const Expression& call) {
  const bool real = call.type == Type::real;
  push(call.operands[0]);
  if (call.builtin == Builtin::random) {
    // low + (-low + high) * random()
    emit(Opcode::dup);
    emit(Opcode::fneg);
    push(call.operands[1]);
    for (const Opcode opcode : {Opcode::fadd, Opcode::frandom, Opcode::fmul, Opcode::fadd}) emit(opcode);
    return;
  }
  for (const Expression& argument : call.operands.rest()) {
    push(argument);
    const bool larger = call.builtin == Builtin::max || (call.builtin == Builtin::clamp && argument.next != nullptr);
    emit(larger ? (real ? Opcode::fmax : Opcode::imax) : (real ? Opcode::fmin : Opcode::imin));
  }
}

void Generator::changeContainer(const Expression& call) {
  pushIndices(call.operands[0]);
  for (const Expression& argument : call.operands.rest()) push(argument);
  if (call.builtin == Builtin::clear) emitZero(call.operands[0].type.type);
  emitAt(opcodeOf(call), call.operands[0]);
}

/// Members that share a value stand in it once.
void Generator::pushMembers(const Symbol& enumeration, Type list) {
  std::unordered_set<std::int32_t> seen;
  Literal members;
  for (const Symbol& member : enumeration.members) {
    spend(1);
    if (seen.insert(member.number).second) members.parts.emplace_back().value = member.number;
  }
  emitLiteral(members, list);
}

} // namespace pxd::syntax
