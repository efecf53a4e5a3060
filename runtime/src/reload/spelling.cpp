#include "reload/spelling.hpp"

namespace pxd::detail {
namespace {

/// Fields go by their names, since a patch may put them in another order.
void spellFields(ByteWriter& out, const Code& code, const Instruction& instruction, std::uint32_t pc) {
  const TypeTable& table = code.image->module().types;
  if (instruction.opcode == Opcode::structNew) {
    for (const TypeMember& field : table.membersOf(instruction.type)) out.text(field.name);
  } else if (instruction.opcode == Opcode::getField) {
    out.text(table.fieldName(code.image->verified.shape(code.stackAt(pc)).top, instruction.operand));
  } else if (instruction.opcode == Opcode::callValue) {
    spell(out, table, code.image->verified.shape(code.stackAt(pc)).top);
  }
  Type held = instruction.type;
  for (std::size_t step = 0; instruction.hasFields && step < instruction.indices; ++step) {
    const std::optional<std::uint32_t> field = instruction.fieldAt(step);
    out.text(field ? table.fieldName(held, *field) : "");
    held = field ? table.fieldType(held, *field) : held.isList() ? held.element() : table.valueOf(held);
  }
}

} // namespace

void spell(ByteWriter& out, const TypeTable& table, Type type) {
  out.number(type.needsTable() ? UINT32_MAX : type.unnamed().id());
  if (type.needsTable()) out.text(table.toString(type));
}

const Code* findRoutine(const Image& image, const std::string& name, bool isProgram) {
  const auto& table = isProgram ? image.module().programs : image.module().functions;
  const auto found = table.find(name);
  return found == table.end() ? nullptr : &image.routines[found->second];
}

Naming namesBy(const Image& old, const std::vector<const Code*>& counterparts) {
  return [&old, &counterparts](const std::string& name, bool isProgram) -> std::string_view {
    const Code* edited = counterparts[findRoutine(old, name, isProgram)->index];
    return edited != nullptr ? edited->routine->name : name;
  };
}

void spell(ByteWriter& out, const Constant& constant) {
  if (const auto* text = std::get_if<std::string>(&constant)) out.text(*text);
  if (const auto* integer = std::get_if<std::int32_t>(&constant)) out.number(Cell::ofInt(*integer).bits);
  if (const auto* real = std::get_if<double>(&constant)) out.number(Cell::ofFloat(*real).bits);
}

void spell(ByteWriter& out, const Code& code, const Instruction& instruction, std::uint32_t pc, const Naming& naming) {
  const Module& module = code.image->module();
  const Operand operand = info(instruction.opcode).operand;
  for (const auto part : {static_cast<std::uint8_t>(instruction.opcode), instruction.indices,
                          static_cast<std::uint8_t>(instruction.combine)})
    out.number(part);
  if (code.stackAt(pc) == StackId::unreachable && (instruction.type.needsTable() || instruction.hasFields)) return;
  spell(out, module.types, instruction.type.erased());
  if (code.stackAt(pc) != StackId::unreachable) spellFields(out, code, instruction, pc);
  out.number(static_cast<std::uint32_t>(instruction.amount));
  if (namesRoutine(operand)) {
    out.text(naming(std::get<std::string>(module.constants[instruction.operand]), operand == Operand::program));
  } else if (operand >= Operand::intConstant && operand <= Operand::stringConstant) {
    spell(out, module.constants[instruction.operand]);
  } else if (operand == Operand::host) {
    out.text(module.externs[instruction.operand].name);
    out.number(module.externs[instruction.operand].latent ? 1 : 0);
  } else if (operand == Operand::global || instruction.global) {
    out.text(module.globals[instruction.operand].name);
  } else if ((operand == Operand::count && instruction.opcode != Opcode::getField) || operand == Operand::typeCount) {
    out.number(instruction.operand);
  }
}

std::string spellOut(const Code& code, const Naming& naming) {
  ByteWriter out;
  const Module& module = code.image->module();
  forEachInstruction(module, *code.routine, [&](const Instruction& instruction, std::uint32_t pc, std::uint32_t) {
    spell(out, code, instruction, pc, naming);
    out.number(isJump(instruction.opcode) ? instruction.operand - code.routine->start + 1
               : usesSlot(instruction)    ? instruction.operand
                                          : 0);
  });
  return out.take();
}

} // namespace pxd::detail
