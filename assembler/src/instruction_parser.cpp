#include "assembly_parser.hpp"

#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

namespace pxd::assembly {
namespace {

/// The number in `@12` or `#3`.
std::optional<std::uint32_t> markedNumber(const Token& token, char mark) {
  const std::string_view text = token.text;
  if (token.kind != Token::word || text.size() < 2 || text.size() > 11 || text[0] != mark) return std::nullopt;
  if (text.find_first_not_of("0123456789", 1) != std::string_view::npos) return std::nullopt;
  const unsigned long long number = std::stoull(token.text.substr(1));
  return number > UINT32_MAX ? std::nullopt : std::optional(static_cast<std::uint32_t>(number));
}

} // namespace

template <class Names> std::uint32_t Parser::readDeclared(const Names& names, Mention::Kind mentioned) {
  const char* kind = mentioned == Mention::host ? "extern" : mentioned == Mention::global ? "global" : "local";
  const Token& name = readUse(mentioned, fmt::format("the {}'s name", kind));
  if (const auto [first, last] = names.equal_range(name.text); first != last) return std::prev(last)->second;
  detail::Suggestion suggestion(name.text);
  for (const auto& known : names) suggestion.consider(known.first);
  throw Mistake{&name, fmt::format("there is no {} '{}'{}", kind, name.text,
                                   suggestion.hint(fmt::format("; declare it with .{}", kind)))};
}

void Parser::label(const Token& name) {
  OpenRoutine& open = current(name);
  noteDeclaration(Mention::label, in_.position() - 2);
  if (!open.labels.try_emplace(name.text, builder_.offset()).second) {
    throw Mistake{&name, fmt::format("there is already a label '{}' in this routine; rename one of them", name.text)};
  }
}

Opcode Parser::opcodeNamed(const Token& name) const {
  if (const std::optional<Opcode> opcode = findOpcode(name.text)) return *opcode;
  detail::Suggestion suggestion(name.text);
  for (const OpcodeInfo& row : opcodeTable) suggestion.consider(row.name);
  std::string hint = suggestion.hint(fmt::format("; if it is a label, write '{}:'", name.text));
  if (name.text.starts_with("iconst_"))
    hint = fmt::format("; iconst goes from 0 to 5, so use 'ldc_int {}'", name.text.substr(7));
  if (!name.startsLine && !detail::isPlainName(name.text)) hint = "; the opcode before it takes no further operand";
  throw Mistake{&name, fmt::format("there is no opcode '{}'{}", name.text, hint)};
}

void Parser::instruction(const Token& name) {
  Instruction instruction{opcodeNamed(name)};
  OpenRoutine& open = current(name);
  readOperand(instruction);
  readLineMark(name);
  open.tokens.opcodes.emplace_hint(open.tokens.opcodes.end(), builder_.offset(), &name);
  builder_.emit(instruction);
}

void Parser::readLineMark(const Token& opcode) {
  const bool needed = std::exchange(needsLineMark_, false);
  if (const std::optional<std::uint32_t> line = markedNumber(in_.peek(), '@')) {
    const Token& mark = in_.next();
    if (*line == 0) throw Mistake{&mark, "there is no line 0; lines count from 1"};
    builder_.setLine(*line);
  } else if (needed) {
    throw Mistake{&opcode, "the first opcode after .source needs its line in that file; add a mark such as @1"};
  } else if (ownLines_) {
    builder_.setLine(source_.lineOf(opcode.offset));
  }
}

void Parser::readOperand(Instruction& instruction) {
  std::uint32_t& operand = instruction.operand;
  switch (info(instruction.opcode).operand) {
  case Operand::none: break;
  case Operand::jump: open_->jumps.push_back({&readUse(Mention::label, "a label"), builder_.offset()}); break;
  case Operand::typedSlot: instruction.type = in_.type(); [[fallthrough]];
  case Operand::slot: operand = readSlot(); break;
  case Operand::slotAmount:
    operand = readSlot();
    instruction.amount = in_.int32("an amount");
    break;
  case Operand::intConstant: operand = readConstant(Type::integer); break;
  case Operand::floatConstant: operand = readConstant(Type::real); break;
  case Operand::stringConstant: operand = readConstant(Type::string); break;
  case Operand::typedFunction: instruction.type = in_.type(); [[fallthrough]];
  case Operand::function: operand = readRoutineName(false); break;
  case Operand::program: operand = readRoutineName(true); break;
  case Operand::host: operand = readDeclared(externs_, Mention::host); break;
  case Operand::global: operand = readDeclared(globals_, Mention::global); break;
  case Operand::type: instruction.type = in_.type(); break;
  case Operand::typeCount: instruction.type = in_.type(); [[fallthrough]];
  case Operand::count: operand = in_.count("a count", maxOperands); break;
  case Operand::update: instruction.combine = opcodeNamed(in_.name("an opcode such as iadd")); [[fallthrough]];
  case Operand::place: readPlace(instruction); break;
  }
}

void Parser::readPlace(Instruction& instruction) {
  instruction.global = in_.accept("global");
  if (instruction.global) {
    instruction.operand = readDeclared(globals_, Mention::global);
    instruction.type = builder_.module().globals[instruction.operand].type.erased();
  } else {
    instruction.type = in_.type();
    instruction.operand = readSlot();
  }
  if (in_.atNumber()) {
    instruction.indices = static_cast<std::uint8_t>(in_.count("the number of indices", maxSteps));
  } else if (in_.accept("(")) {
    readSteps(instruction);
  }
}

void Parser::readSteps(Instruction& instruction) {
  const TypeTable& types = builder_.module().types;
  do {
    const Type holder = typeAtPlace(types, instruction);
    const bool isItem = in_.accept("[]");
    if (isItem && !holder.isList() && holder.kind() != TypeKind::map)
      throw Mistake{&in_.previous(), fmt::format("[] needs a list or a map, and here is {}", types.describe(holder))};
    if (!(isItem ? instruction.addItemStep() : instruction.addFieldStep(readField(holder)))) {
      throw Mistake{&in_.previous(), fmt::format("a place can have at most {} steps, or {} if a field is among them",
                                                 maxSteps, maxStepsWithFields)};
    }
  } while (in_.accept(","));
  in_.expect(")");
}

std::uint32_t Parser::readField(Type holder) {
  const TypeTable& types = builder_.module().types;
  const Token& name = in_.name("a field's name or []");
  if (const std::optional<std::uint32_t> field = types.findField(holder, name.text)) return *field;
  detail::Suggestion suggestion(name.text);
  for (std::uint32_t field = 0; field < types.fieldCount(holder); ++field)
    suggestion.consider(types.fieldName(holder, field));
  const bool hasItems = holder.isList() || holder.kind() == TypeKind::map;
  throw Mistake{&name, fmt::format("{} has no field '{}'{}", types.describe(holder), name.text,
                                   suggestion.hint(hasItems ? "; write [] for a step to one of its items" : ""))};
}

std::uint32_t Parser::readConstant(Type type) {
  const std::optional<std::uint32_t> index = markedNumber(in_.peek(), '#');
  if (!index) return builder_.constant(in_.literal(type));
  in_.next();
  return *index;
}

std::uint32_t Parser::readRoutineName(bool isProgram) {
  if (markedNumber(in_.peek(), '#')) return readConstant(Type::string);
  const Token& name =
      isProgram ? readUse(Mention::program, "a program's name") : readUse(Mention::function, "a function's name");
  routineUses_.push_back({&name, isProgram, routines_.size()});
  return builder_.constant(name.text);
}

std::uint32_t Parser::readSlot() {
  const bool named = in_.peek().kind == Token::word && detail::isPlainName(in_.peek().text) && !in_.peek().startsLine;
  const std::uint32_t slot = named ? readDeclared(open_->slotNames, Mention::local)
                                   : static_cast<std::uint32_t>(in_.integer("a slot", 1, maxSlot));
  open_->highestSlot = std::max(open_->highestSlot, slot);
  return slot;
}

} // namespace pxd::assembly
