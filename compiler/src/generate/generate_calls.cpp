#include "generate/generator.hpp"

namespace pxd::syntax {
namespace {

Opcode opcodeOf(const Expression& call) {
  const bool takesList = !call.operands.empty() && call.operands[0].type.isList();
  return call.type == Type::real || takesList ? info(call.builtin).forFloatsOrLists : info(call.builtin).opcode;
}

} // namespace

void Generator::call(const Expression& call) {
  if (call.builtin != Builtin::none) {
    callBuiltin(call);
    return;
  }
  for (const Expression& argument : call.operands) push(argument);
  const Symbol::Kind kind = call.symbol->kind;
  source_ = call.name.range.begin;
  emit(kind == Symbol::program ? Opcode::spawn
       : kind == Symbol::host  ? Opcode::callHost
                               : Opcode::call,
       call.symbol->index);
}

void Generator::callBuiltin(const Expression& call) {
  const Builtin builtin = call.builtin;
  const bool randomFloat = builtin == Builtin::random && call.type == Type::real && !call.operands.empty();
  if ((builtin >= Builtin::min && builtin <= Builtin::clamp) || randomFloat) {
    callOnNumbers(call);
    return;
  }
  const Opcode opcode = opcodeOf(call);
  if (changesList(builtin)) {
    pushIndices(call.operands[0]);
    for (const Expression& argument : call.operands.rest()) push(argument);
    emitAt(opcode, call.operands[0]);
    return;
  }
  for (const Expression& argument : call.operands) push(argument);
  const auto count = static_cast<std::uint32_t>(call.operands.size());
  if (builtin == Builtin::substring && count == 2) emitInt(INT32_MAX);
  source_ = call.name.range.begin;
  emit(opcode, builtin == Builtin::emit ? count - 1 : 0);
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

} // namespace pxd::syntax
