#include <pxd/opcodes.hpp>

#include <unordered_map>

namespace pxd {
namespace {

void append(std::vector<std::uint8_t>& code, std::uint32_t value, std::uint32_t size) {
  for (std::uint32_t i = 0; i < size; ++i) code.push_back(static_cast<std::uint8_t>(value >> (8 * i)));
}

} // namespace

std::optional<Opcode> findOpcode(std::string_view name) {
  static const auto byName = [] {
    std::unordered_map<std::string_view, Opcode> table;
    for (std::size_t i = 0; i < opcodeCount; ++i) table.emplace(opcodeTable[i].name, static_cast<Opcode>(i));
    return table;
  }();
  const auto found = byName.find(name);
  return found == byName.end() ? std::nullopt : std::optional(found->second);
}

void encode(const Instruction& instruction, std::vector<std::uint8_t>& code) {
  const bool isWide = instruction.type.id() >= wideType && typeOffset(instruction.opcode) != 0;
  const std::uint8_t type = isWide ? wideType : instruction.type.code();
  code.push_back(static_cast<std::uint8_t>(instruction.opcode));
  switch (info(instruction.opcode).operand) {
  case Operand::slotAmount:
    append(code, instruction.operand, 2);
    append(code, static_cast<std::uint32_t>(instruction.amount), 4);
    break;
  case Operand::type:
  case Operand::typedSlot:
  case Operand::typeCount:
  case Operand::typedFunction:
    code.push_back(type);
    append(code, instruction.operand, encodedSize(instruction.opcode) - 2);
    break;
  case Operand::update: code.push_back(static_cast<std::uint8_t>(instruction.combine)); [[fallthrough]];
  case Operand::place:
    code.push_back(type);
    append(code,
           instruction.indices + (instruction.global ? globalPlaceBit : 0U) +
               (instruction.hasFields ? fieldStepsBit : 0U),
           1);
    append(code, instruction.operand, 4);
    break;
  default: append(code, instruction.operand, encodedSize(instruction.opcode) - 1); break;
  }
  if (isWide) append(code, instruction.type.id(), 4);
  if (instruction.hasFields)
    code.insert(code.end(), instruction.steps.begin(), instruction.steps.begin() + instruction.indices);
}

} // namespace pxd
