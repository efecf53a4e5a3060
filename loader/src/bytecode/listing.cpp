#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/bit_cast.hpp>
#include <pxd/detail/listing.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {
namespace {

std::string placeText(const Module& module, const Instruction& instruction) {
  const std::string variable =
      instruction.global ? "global " + nameText(module.globals[instruction.operand].name)
                         : fmt::format("{} {}", typeText(module.types, instruction.type), instruction.operand);
  if (!instruction.hasFields)
    return instruction.indices == 0 ? variable : fmt::format("{} {}", variable, instruction.indices);
  std::string steps;
  Instruction part = instruction;
  for (part.indices = 0; part.indices < instruction.indices; ++part.indices) {
    const std::optional<std::uint32_t> field = instruction.fieldAt(part.indices);
    const auto nameOfField = [&] {
      return std::string(module.types.fieldName(typeAtPlace(module.types, part), *field));
    };
    steps += (steps.empty() ? "" : ", ") + (field ? nameText(nameOfField()) : "[]");
  }
  return fmt::format("{} ({})", variable, steps);
}

std::string operandText(const Module& module, const Instruction& instruction) {
  const std::uint32_t operand = instruction.operand;
  switch (info(instruction.opcode).operand) {
  case Operand::jump:
  case Operand::slot:
  case Operand::count: return std::to_string(operand);
  case Operand::typedSlot:
  case Operand::typeCount: return fmt::format("{} {}", typeText(module.types, instruction.type), operand);
  case Operand::slotAmount: return fmt::format("{} {}", operand, instruction.amount);
  case Operand::function:
  case Operand::program: return nameText(std::get<std::string>(module.constants[operand]));
  case Operand::typedFunction:
    return fmt::format("{} {}", typeText(module.types, instruction.type),
                       nameText(std::get<std::string>(module.constants[operand])));
  case Operand::host: return nameText(module.externs[operand].name);
  case Operand::global: return nameText(module.globals[operand].name);
  case Operand::type: return typeText(module.types, instruction.type);
  case Operand::place: return placeText(module, instruction);
  case Operand::update: return fmt::format("{} {}", info(instruction.combine).name, placeText(module, instruction));
  default: return literalText(module.constants[operand]);
  }
}

} // namespace

bool isPlainName(std::string_view name) {
  const auto isLetter = [](char byte) {
    return byte == '_' || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
  };
  return !name.empty() && isLetter(name[0]) && std::all_of(name.begin(), name.end(), [&](char byte) {
    return isLetter(byte) || (byte >= '0' && byte <= '9');
  });
}

std::string nameText(const std::string& name) { return isPlainName(name) ? name : quote(name); }

std::string typeText(const TypeTable& types, Type type) {
  const TypeEntry* entry = types.entryOf(type);
  if (entry == nullptr) return toString(type);
  const std::string brackets = types.toString(type).substr(entry->name.size());
  if (entry->kind == TypeKind::map || entry->kind == TypeKind::function) {
    std::string text = (entry->kind == TypeKind::map ? "map(" : "function(");
    for (const TypeMember& member : entry->members)
      text += (&member == entry->members.data() ? "" : ", ") + typeText(types, member.type);
    return text + ")" + brackets;
  }
  const bool readsAsOther = entry->name == "map" || entry->name == "function" || entry->name == "ref" ||
                            parseType(entry->name) || entry->name == "latent" || entry->name == "global" ||
                            entry->name == "const";
  return (readsAsOther ? quote(entry->name) : nameText(entry->name)) + brackets;
}

std::string literalText(const Constant& constant) {
  if (const auto* integer = std::get_if<std::int32_t>(&constant)) return std::to_string(*integer);
  if (const auto* text = std::get_if<std::string>(&constant)) return quote(*text);
  const double real = std::get<double>(constant);
  const auto bits = bitCast<std::uint64_t>(real);
  const bool unusual = std::isnan(real) && bits != bitCast<std::uint64_t>(std::numeric_limits<double>::quiet_NaN());
  return unusual ? fmt::format("{}{:#x}", nanPrefix, bits) : floatToString(real);
}

std::string instructionText(const Module& module, const Instruction& instruction) {
  const OpcodeInfo& row = info(instruction.opcode);
  return row.operand == Operand::none ? std::string(row.name)
                                      : fmt::format("{} {}", row.name, operandText(module, instruction));
}

} // namespace pxd::detail
