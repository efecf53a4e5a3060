#include <pxd/opcodes.hpp>

#include <unordered_map>

namespace pxd {
namespace {

constexpr std::uint8_t globalBit = 128;

std::uint32_t read16(const std::uint8_t* bytes) { return bytes[0] | std::uint32_t{bytes[1]} << 8; }
std::uint32_t read32(const std::uint8_t* bytes) { return read16(bytes) | read16(bytes + 2) << 16; }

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

Instruction decode(const std::uint8_t* bytes) {
  Instruction result{static_cast<Opcode>(*bytes++)};
  switch (info(result.opcode).operand) {
  case Operand::none: break;
  case Operand::slotAmount: result.amount = static_cast<std::int32_t>(read32(bytes + 2)); [[fallthrough]];
  case Operand::slot:
    result.type = result.opcode == Opcode::aload || result.opcode == Opcode::astore ? Type::string : Type::integer;
    [[fallthrough]];
  case Operand::count: result.operand = read16(bytes); break;
  case Operand::typedSlot:
  case Operand::typeCount: result.operand = read16(bytes + 1); [[fallthrough]];
  case Operand::type: result.type = Type::fromCode(bytes[0]); break;
  case Operand::update: result.combine = static_cast<Opcode>(*bytes++); [[fallthrough]];
  case Operand::place:
    result.type = Type::fromCode(bytes[0]);
    result.indices = bytes[1] % globalBit;
    result.global = bytes[1] >= globalBit;
    result.operand = read32(bytes + 2);
    break;
  default: result.operand = read32(bytes); break;
  }
  return result;
}

void encode(const Instruction& instruction, std::vector<std::uint8_t>& code) {
  code.push_back(static_cast<std::uint8_t>(instruction.opcode));
  switch (info(instruction.opcode).operand) {
  case Operand::slotAmount:
    append(code, instruction.operand, 2);
    append(code, static_cast<std::uint32_t>(instruction.amount), 4);
    break;
  case Operand::type:
  case Operand::typedSlot:
  case Operand::typeCount:
    code.push_back(instruction.type.code());
    append(code, instruction.operand, encodedSize(instruction.opcode) - 2);
    break;
  case Operand::update: code.push_back(static_cast<std::uint8_t>(instruction.combine)); [[fallthrough]];
  case Operand::place:
    code.push_back(instruction.type.code());
    append(code, instruction.indices + (instruction.global ? globalBit : 0U), 1);
    append(code, instruction.operand, 4);
    break;
  default: append(code, instruction.operand, encodedSize(instruction.opcode) - 1); break;
  }
}

} // namespace pxd
