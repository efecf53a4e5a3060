#include "verify/routine_checks.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {

void OperandChecker::fail(std::string message) const { throw Problem{index_, offset_, std::move(message)}; }

bool OperandChecker::isBoundary(std::uint32_t offset) const {
  return offset == routine_->end || (offset >= routine_->start && offset < routine_->end && starts_[offset]);
}

void OperandChecker::check(std::uint32_t routine) {
  index_ = routine;
  routine_ = &module_.routines[routine];
  jumps_.clear();
  for (offset_ = routine_->start; offset_ < routine_->end;) {
    const std::uint8_t byte = module_.code[offset_];
    if (byte >= opcodeCount) fail(fmt::format("there is no opcode {}", byte));
    const auto opcode = static_cast<Opcode>(byte);
    const std::uint32_t room = routine_->end - offset_;
    std::uint32_t size = encodedSize(opcode);
    if (size <= room && typeOffset(opcode) != 0 && module_.code[offset_ + typeOffset(opcode)] == wideType) size += 4;
    if (size <= room && hasPlace(opcode)) size += countStepBytes(module_.code[offset_ + typeOffset(opcode) + 1]);
    if (size > room) fail(fmt::format("the operand of {} is cut off", info(opcode).name));
    starts_[offset_] = true;
    if (info(opcode).operand != Operand::none) checkOperand(decode(&module_.code[offset_]), size);
    offset_ += size;
  }
  for (const std::uint32_t jump : jumps_) {
    offset_ = jump;
    const std::uint32_t target = decode(&module_.code[jump]).operand;
    if (target < routine_->start || target > routine_->end)
      fail(fmt::format("the jump to {} leaves its routine", target));
    if (!isBoundary(target)) fail(fmt::format("the jump to {} lands in the middle of an opcode", target));
    if (target == routine_->end) {
      proof_.routines[routine].endIsTarget = true;
    } else {
      proof_.targets[target] = true;
    }
  }
  checkLocalNames();
}

std::uint32_t OperandChecker::countStepBytes(std::uint8_t steps) const {
  const std::uint32_t count = (steps & fieldStepsBit) != 0 ? steps % fieldStepsBit : 0U;
  if (count > maxStepsWithFields)
    fail(fmt::format("a place with a field can have at most {} steps", maxStepsWithFields));
  return count;
}

void OperandChecker::checkOperand(const Instruction& instruction, std::uint32_t size) {
  const Operand operand = info(instruction.opcode).operand;
  // A type has one spelling, so that an instruction's size follows from what `decode` gives.
  if (typeOffset(instruction.opcode) != 0 &&
      (!module_.types.holds(instruction.type) || encodedSize(instruction) != size))
    fail(fmt::format("{} needs the type of a value", info(instruction.opcode).name));
  if (usesSlot(instruction)) checkSlot(instruction.operand);
  switch (operand) {
  case Operand::jump: jumps_.push_back(offset_); break;
  case Operand::intConstant: constant<std::int32_t>(instruction.operand, "an int"); break;
  case Operand::floatConstant: constant<double>(instruction.operand, "a float"); break;
  case Operand::stringConstant: constant<std::string>(instruction.operand, "a string"); break;
  case Operand::function:
  case Operand::typedFunction:
    checkIndex(instruction.operand, module_.constants.size(), "constant");
    if (std::uint32_t& callee = proof_.callees[instruction.operand]; callee == UINT32_MAX) {
      callee = lookUp(instruction.operand, false);
    }
    break;
  case Operand::program: lookUp(instruction.operand, true); break;
  case Operand::host:
    checkIndex(instruction.operand, module_.externs.size(), "extern");
    if (const Extern& callee = module_.externs[instruction.operand];
        callee.isImport() != (instruction.opcode == Opcode::callImport))
      fail(fmt::format("'{}' is called with {}", callee.name, callee.isImport() ? "call_import" : "call_host"));
    break;
  case Operand::global:
    checkIndex(instruction.operand, module_.globals.size(), "global");
    if (instruction.opcode == Opcode::gstore) changedGlobal(instruction.operand);
    break;
  case Operand::typeCount:
    if (instruction.opcode == Opcode::listNew && !instruction.type.isList())
      fail(fmt::format("list_new needs a list type, such as {}[]", toString(instruction.type)));
    [[fallthrough]];
  case Operand::count:
    if (instruction.operand > maxOperands) fail(fmt::format("one opcode can take at most {} values", maxOperands));
    break;
  case Operand::place:
  case Operand::update: checkPlace(instruction); break;
  default: break;
  }
  checkTypeOfOperand(instruction);
}

void OperandChecker::checkTypeOfOperand(const Instruction& instruction) {
  const Type type = instruction.type;
  const auto demand = [&](bool holds, std::string_view what) {
    if (!holds)
      fail(fmt::format("{} needs {} type, not {}", info(instruction.opcode).name, what, module_.types.toString(type)));
  };
  switch (instruction.opcode) {
  case Opcode::structNew:
  case Opcode::structFirst: demand(type.kind() == TypeKind::structure, "a struct's"); break;
  case Opcode::vecNew:
  case Opcode::vecSplat: demand(type.isVector(), "a vector's"); break;
  case Opcode::every: demand(type == Type::real, "the float"); break;
  case Opcode::listen:
  case Opcode::listenOnce:
  case Opcode::hear:
  case Opcode::heard:
    demand(type.isList() && (type.element() == Type::integer || type.element().kind() == TypeKind::structure),
           "an int list's or a struct list's");
    break;
  case Opcode::mapNew: demand(type.kind() == TypeKind::map, "a map's"); break;
  case Opcode::functionNew: {
    demand(type.kind() == TypeKind::function, "a function");
    const Routine& function = module_.routines[proof_.callees[instruction.operand]];
    if (!fitsFunctionType(module_.types, function, type)) {
      fail(fmt::format(
          "'{}' cannot be {}: it must have that result, begin with those parameters, and have none that is ref",
          function.name, module_.types.describe(type)));
    }
    break;
  }
  default: break;
  }
}

void OperandChecker::checkSlot(std::uint32_t slot) {
  if (slot == 0) fail("there is no slot 0; slots count from 1");
  if (slot >= routine_->localLimit) {
    fail(fmt::format("there is no slot {} with a .limit_locals of {}; it needs {} or more", slot, routine_->localLimit,
                     std::uint64_t{slot} + 1));
  }
}

Type OperandChecker::followSteps(const Instruction& instruction) const {
  const TypeTable& types = module_.types;
  const std::string_view name = info(instruction.opcode).name;
  if (instruction.hasFields && instruction.steps == Instruction().steps) fail("the place has no field among its steps");
  Type type = instruction.type;
  for (std::size_t step = 0; step < instruction.indices; ++step) {
    if (const std::optional<std::uint32_t> field = instruction.fieldAt(step)) {
      if (*field >= types.fieldCount(type)) fail(fmt::format("{} has no field {}", types.describe(type), *field));
      type = types.fieldType(type, *field);
    } else if (type.isList() || type.kind() == TypeKind::map) {
      type = type.isList() ? type.element() : types.valueOf(type);
    } else {
      return Type::none;
    }
  }
  if (instruction.opcode == Opcode::mapRemove && type.kind() != TypeKind::map)
    fail(fmt::format("{} needs a map at its place, which holds {}", name, types.describe(type)));
  return type;
}

void OperandChecker::checkPlace(const Instruction& instruction) {
  const TypeTable& types = module_.types;
  const Opcode opcode = instruction.opcode;
  if (instruction.global) {
    checkIndex(instruction.operand, module_.globals.size(), "global");
    const Global& global =
        opcode == Opcode::get ? module_.globals[instruction.operand] : changedGlobal(instruction.operand);
    if (global.type.erased() != instruction.type.erased()) {
      fail(fmt::format("the global '{}' is {}, not {}", global.name, types.describe(global.type.unnamed()),
                       types.describe(instruction.type.unnamed())));
    }
  }
  const Type held = followSteps(instruction).erased();
  const bool needsList =
      opcode != Opcode::set && opcode != Opcode::update && opcode != Opcode::get && opcode != Opcode::mapRemove;
  if (held == Type::none || (needsList && !held.isList())) {
    fail(fmt::format("{} with {} needs more levels of list than {} has", info(opcode).name,
                     instruction.indices == 1 ? "1 index" : fmt::format("{} indices", instruction.indices),
                     types.describe(instruction.type.unnamed())));
  }
  if (opcode == Opcode::listSort && !held.element().info().hasLiteral)
    fail(fmt::format("list_sort cannot order {}; use list_sort_by", types.describe(held)));
  if (opcode != Opcode::update) return;
  const Opcode combine = instruction.combine;
  if (static_cast<std::size_t>(combine) >= opcodeCount) fail("update names an unknown opcode");
  const OpcodeInfo& row = info(combine);
  const bool arithmetic =
      row.conduct.isFoldable && row.pops.size() == 2 && row.pushes.size() == 1 && row.pops[0] == row.pushes[0];
  const bool combines = held.isList()     ? combine == Opcode::listJoin
                        : held.isVector() ? combinesVectors(combine)
                                          : arithmetic && typeOfLetter(row.pushes[0]) == held;
  if (!combines)
    fail(fmt::format("{} cannot update {}; name an opcode that combines two of them", row.name, types.describe(held)));
}

const Global& OperandChecker::changedGlobal(std::uint32_t index) {
  checkIndex(index, module_.globals.size(), "global");
  const Global& global = module_.globals[index];
  if (global.constant) fail(fmt::format("'{}' is a constant, and cannot change; declare it with .global", global.name));
  return global;
}

void OperandChecker::checkIndex(std::uint32_t index, std::size_t count, std::string_view what) {
  if (index >= count) fail(fmt::format("there is no {} {}; the module has {}", what, index, count));
}

template <class Wanted> const Wanted& OperandChecker::constant(std::uint32_t index, std::string_view what) {
  checkIndex(index, module_.constants.size(), "constant");
  const auto* value = std::get_if<Wanted>(&module_.constants[index]);
  if (value == nullptr) fail(fmt::format("constant {} is not {}", index, what));
  return *value;
}

std::uint32_t OperandChecker::lookUp(std::uint32_t name, bool isProgram) {
  const auto& text = constant<std::string>(name, "a name");
  const auto& table = isProgram ? module_.programs : module_.functions;
  if (const auto found = table.find(text); found != table.end()) return found->second;
  if (!isProgram && module_.programs.contains(text)) {
    fail(fmt::format("'{}' is a program, and cannot be called; start it with spawn", text));
  }
  fail(fmt::format("there is no {} '{}'", isProgram ? "program" : "function", text));
}

void OperandChecker::checkLocalNames() {
  for (const LocalName& local : routine_->locals) {
    if (local.slot == 0 || local.slot >= routine_->localLimit || !module_.types.holds(local.type) ||
        local.start > local.end || !isBoundary(local.start) || !isBoundary(local.end)) {
      throw Problem{index_, std::nullopt,
                    fmt::format("the variable '{}' has a slot, type or range that does not exist", local.name)};
    }
  }
}

} // namespace pxd::detail
