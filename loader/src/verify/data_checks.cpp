// What the opcodes for lists, structs, vectors, maps and function values do to the types on the stack.

#include "verify/routine_checks.hpp"

#include <pxd/detail/format_spec.hpp>

#include <fmt/core.h>

namespace pxd::detail {

Type StackChecker::popKind(TypeKind kind, std::string_view what) {
  const Type found = pop();
  if (found.kind() != kind) failOnType(what, found);
  return found;
}

Type StackChecker::popVector() {
  const Type found = pop();
  if (!found.isVector()) failOnType("a vector", found);
  return found;
}

void StackChecker::applyData() {
  const TypeTable& types = module_.types;
  const Opcode opcode = instruction_.opcode;
  switch (opcode) {
  case Opcode::getField: {
    const Type holder = pop();
    if (instruction_.operand >= types.fieldCount(holder))
      failOnType(fmt::format("a struct or a vector with a field {}", instruction_.operand), holder);
    push(types.fieldType(holder, instruction_.operand));
    break;
  }
  case Opcode::structNew:
  case Opcode::vecNew:
    need(types.fieldCount(instruction_.type));
    for (std::uint32_t field = types.fieldCount(instruction_.type); field-- > 0;)
      pop(types.fieldType(instruction_.type, field));
    push(instruction_.type);
    break;
  case Opcode::functionNew:
  case Opcode::callValue: applyFunction(); break;
  case Opcode::format: applyFormat(); break;
  case Opcode::strSplit:
  case Opcode::strJoin:
    need(2);
    pop(Type::string);
    pop(Type(Type::string, opcode == Opcode::strJoin ? 1 : 0));
    push(Type(Type::string, opcode == Opcode::strSplit ? 1 : 0));
    break;
  default:
    if (opcode >= Opcode::vecSplat && opcode <= Opcode::vlerp) return applyVector();
    opcode >= Opcode::mapNew&& opcode <= Opcode::mapValues ? applyMap() : applyList();
  }
}

void StackChecker::applyList() {
  switch (instruction_.opcode) {
  case Opcode::listNew:
    need(instruction_.operand);
    for (std::uint32_t i = 0; i < instruction_.operand; ++i) pop(instruction_.type.element());
    push(instruction_.type);
    break;
  case Opcode::listLength:
    popList();
    push(Type::integer);
    break;
  case Opcode::listGet:
    pop(Type::integer);
    push(popList().element());
    break;
  case Opcode::listSlice:
    pop(Type::integer);
    pop(Type::integer);
    push(popList());
    break;
  case Opcode::listContains:
  case Opcode::listFind: {
    const Type item = pop();
    if (const Type list = popList(); list.element() != item) {
      fail(fmt::format("{} looks for {} in {}; their types must agree", info(instruction_.opcode).name, describe(item),
                       describe(list)));
    }
    push(Type::integer);
    break;
  }
  default: {
    const Type list = popList();
    pop(list);
    push(list);
    break;
  }
  }
}

void StackChecker::applyVector() {
  const Opcode opcode = instruction_.opcode;
  if (opcode == Opcode::vecSplat || opcode == Opcode::vlerp) pop(Type::real);
  const Type vector = opcode == Opcode::vecSplat ? instruction_.type : popVector();
  if (opcode != Opcode::vecSplat && opcode != Opcode::vneg && opcode != Opcode::vlength && opcode != Opcode::vnormalize)
    pop(vector);
  push(info(opcode).pushes == "F" || (opcode == Opcode::vcross && vector == vec2Type) ? Type::real : vector);
}

void StackChecker::applyMap() {
  const TypeTable& types = module_.types;
  const Opcode opcode = instruction_.opcode;
  if (opcode == Opcode::mapNew) {
    need(std::size_t{2} * instruction_.operand);
    for (std::uint32_t i = 0; i < instruction_.operand; ++i) {
      pop(types.valueOf(instruction_.type));
      pop(types.keyOf(instruction_.type));
    }
    push(instruction_.type);
    return;
  }
  const bool takesKey = opcode == Opcode::mapGet || opcode == Opcode::mapGetOr || opcode == Opcode::mapContains;
  const Type otherwise = opcode == Opcode::mapGetOr ? pop() : Type();
  const Type key = takesKey ? pop() : Type();
  const Type map = popKind(TypeKind::map, "a map");
  if (takesKey && key != types.keyOf(map).erased()) failOnType(describe(types.keyOf(map)), key);
  if (opcode == Opcode::mapGetOr && otherwise != types.valueOf(map).erased())
    failOnType(describe(types.valueOf(map)), otherwise);
  if (opcode != Opcode::mapKeys && opcode != Opcode::mapValues) {
    push(info(opcode).pushes == "I" ? Type::integer : types.valueOf(map));
    return;
  }
  const Type item = opcode == Opcode::mapKeys ? types.keyOf(map) : types.valueOf(map);
  if (item.depth() == Type::maxDepth) fail(fmt::format("lists can nest at most {} deep", Type::maxDepth));
  push(item.list());
}

void StackChecker::applyFunction() {
  if (instruction_.opcode == Opcode::functionNew) {
    const std::vector<Parameter>& parameters = module_.routines[proof_.callees[instruction_.operand]].parameters;
    const std::size_t passed = module_.types.membersOf(instruction_.type).size() - 1;
    need(parameters.size() - passed);
    for (std::size_t i = parameters.size(); i-- > passed;) pop(parameters[i].type);
    push(instruction_.type);
    return;
  }
  const std::vector<TypeMember>& members = module_.types.membersOf(popKind(TypeKind::function, "a function value"));
  need(members.size() - 1);
  for (std::size_t i = members.size(); --i > 0;) pop(members[i].type);
  push(members[0].type);
}

void StackChecker::applyFormat() {
  const Type type = pop();
  if (!type.info().hasLiteral) failOnType("an int, a float or a string", type);
  const Result<FormatSpec> spec = parseFormatSpec(std::get<std::string>(module_.constants[instruction_.operand]), type);
  if (!spec) fail(spec.error().message);
  push(Type::string);
}

void StackChecker::applyPlace() {
  const TypeTable& types = module_.types;
  const Opcode opcode = instruction_.opcode;
  const Type held = typeAtPlace(types, instruction_);
  if (opcode == Opcode::set || opcode == Opcode::update) pop(held);
  if (opcode == Opcode::listPush || opcode == Opcode::listInsert) pop(held.element());
  if (opcode == Opcode::listInsert || opcode == Opcode::listRemove) pop(Type::integer);
  if (opcode == Opcode::mapRemove) pop(types.keyOf(held));
  if (opcode == Opcode::listSortBy) {
    if (const Type keys = popList(); !keys.element().info().hasLiteral)
      failOnType("a list of ints, floats or strings", keys);
  }
  for (Instruction part = instruction_; part.indices-- > 0;) {
    if (part.fieldAt(part.indices)) continue;
    const Type holder = typeAtPlace(types, part);
    pop(holder.isList() ? Type::integer : types.keyOf(holder));
  }
  if (opcode == Opcode::update || opcode == Opcode::get) push(held);
  if (opcode == Opcode::listPop || opcode == Opcode::listRemove) push(held.element());
  if (info(opcode).pushes == "I") push(Type::integer);
}

} // namespace pxd::detail
