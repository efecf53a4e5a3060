#include "reload/version_map.hpp"

#include "code/handed_back.hpp"
#include "values/kinds.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {

VersionMap::VersionMap(const Image& old, const Image& newest, Conversions& conversions)
    : old_(old), newest_(newest), conversions_(conversions), counterparts_(findCounterparts(old, newest)),
      targets_(old.routines.size()), newestGlobals_(newest.module()) {
  for (const TypeEntry& entry : newest.module().types.entries) {
    if (entry.kind == TypeKind::enumeration) newestEnums_.emplace(entry.name, &entry);
  }
  const TypeTable& table = old.module().types;
  for (const TypeEntry& entry : table.entries) {
    const Type type = table.typeAt(changedEnums_.size());
    if (type.needsTable()) {
      const std::optional<Type> edited = newest.types.findAlike(table, type);
      changedEnums_.push_back(edited &&
                              conversions.between({table, type}, {newest.module().types, *edited}).renumbers());
      continue;
    }
    oldEnums_.emplace(entry.name, &entry);
    const TypeEntry* edited = findEnum(entry.name);
    changedEnums_.push_back(edited == nullptr ||
                            !conversions.between({&entry, Type::integer}, {edited, Type::integer}).keepsBits());
  }
}

void VersionMap::prepare() {
  for (const Code& code : old_.routines) {
    targetOf(code);
    asks(code);
    hasChanged(code);
  }
  const TypeTable& before = old_.module().types;
  const TypeTable& after = newest_.module().types;
  for (std::size_t i = 0; i < before.entries.size(); ++i) {
    const Type type = before.typeAt(i);
    if (!type.needsTable()) {
      if (const TypeEntry* edited = findEnum(before.entries[i].name))
        conversions_.backward({edited, Type::integer}, {before, type});
    } else if (const std::optional<Type> edited = newest_.types.findAlike(before, type)) {
      conversions_.backward({after, *edited}, {before, type});
    }
  }
}

const Code& VersionMap::targetOf(const Code& old) {
  const Code*& target = targets_[old.index];
  if (target == nullptr) {
    const Code* edited = counterpartOf(old);
    target = edited != nullptr && !isGuessed(old) && takesSameArguments(old, *edited) && !answersOtherwise(old) ? edited
                                                                                                                : &old;
  }
  return *target;
}

/// A result that is a renumbered enum is converted when the function returns.
bool VersionMap::takesSameArguments(const Code& old, const Code& edited) const {
  const std::vector<Parameter>& before = old.routine->parameters;
  const std::vector<Parameter>& after = edited.routine->parameters;
  if (before.size() != after.size() || !HandedBack(old).isLike(HandedBack(edited)) ||
      leavesChangedEnum(old.routine->result, edited.routine->result))
    return false;
  bool keepsNames = true;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i].isReference != after[i].isReference ||
        !isAlike(old_.module().types, before[i].type, newest_.module().types, after[i].type))
      return false;
    const Conversion conversion =
        conversions_.between({old_.module().types, before[i].type}, {newest_.module().types, after[i].type});
    if ((conversion.reshaping != nullptr ? !conversion.keepsBits() : conversion.renumbering != nullptr) ||
        leavesChangedEnum(before[i].type, after[i].type))
      return false;
    keepsNames = keepsNames && (before[i].name == after[i].name || before[i].name.empty() || after[i].name.empty());
  }
  return keepsNames || spellOut(old, newestNames()) == spellOut(edited, ownName);
}

bool VersionMap::leavesChangedEnum(Type old, Type newest) const {
  const TypeEntry* entry = enumOf(old_.module().types, old);
  return entry != nullptr && enumOf(newest_.module().types, newest) == nullptr && changedEnums_[old.entry()] &&
         findEnum(entry->name) != nullptr;
}

std::string VersionMap::doubtAbout(std::string_view variable, Type old, Type newest) const {
  if (leavesChangedEnum(old, newest)) {
    return fmt::format("'{}' is no {} any more, so it keeps its number, although the members' have changed", variable,
                       old_.module().types.entryOf(old)->name);
  }
  const TypeEntry* entry = enumOf(newest_.module().types, newest);
  if (entry == nullptr || old_.module().types.entryOf(old) != nullptr) return {};
  // An old version that knows the enum has stored a plain number on purpose, and that is in doubt only if they differ.
  const TypeEntry* known = findOldEnum(entry->name);
  if (known != nullptr && !changedEnums_[static_cast<std::size_t>(known - old_.module().types.entries.data())])
    return {};
  return fmt::format("'{}' was stored as a number, as version 1 files store every enum, so it cannot be known which "
                     "member of {} it meant; it keeps its number",
                     variable, entry->name);
}

const TypeEntry* VersionMap::findEnum(std::string_view name) const {
  const auto found = newestEnums_.find(name);
  return found == newestEnums_.end() ? nullptr : found->second;
}

const TypeEntry* VersionMap::findOldEnum(std::string_view name) const {
  const auto found = oldEnums_.find(name);
  return found == oldEnums_.end() ? nullptr : found->second;
}

bool VersionMap::touchesChangedEnum(const Code& old) const {
  const Module& module = old_.module();
  if (changedEnums_.empty()) return false;
  bool touches = false;
  const auto look = [&](Type type) {
    touches = touches || (module.types.entryOf(type) != nullptr && changedEnums_[type.entry()]);
  };
  const auto lookAtSignature = [&](const auto& callable) {
    look(callable.result);
    for (const Parameter& parameter : callable.parameters) look(parameter.type);
  };
  lookAtSignature(*old.routine);
  for (const LocalName& local : old.routine->locals) look(local.type);
  forEachInstruction(module, *old.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
    const Operand operand = info(instruction.opcode).operand;
    if (operand == Operand::global || instruction.global) look(module.globals[instruction.operand].type);
    if (operand == Operand::host) lookAtSignature(module.externs[instruction.operand]);
    if (instruction.type.needsTable()) look(instruction.type);
    if (!namesRoutine(operand)) return;
    const auto& name = std::get<std::string>(module.constants[instruction.operand]);
    lookAtSignature(*findRoutine(old_, name, operand == Operand::program)->routine);
  });
  return touches;
}

bool VersionMap::isChangedConstant(std::uint32_t global) {
  const Global& declared = old_.module().globals[global];
  if (!declared.constant) return false;
  const auto [known, added] = changedConstants_.try_emplace(global, true);
  const std::optional<std::uint32_t> index = added ? findGlobal(declared.name) : std::nullopt;
  if (index) {
    const GlobalSlot& edited = *newest_.globals[*index];
    const Type type = newest_.module().globals[*index].type;
    known->second =
        (type.needsTable() ? !old_.types.isSame(declared.type, newest_.types, type) : type != declared.type) ||
        !equal(old_.globals[global]->cells.data(), edited.cells.data(), edited.type);
  }
  return known->second;
}

std::vector<bool> VersionMap::spreadToCallers(const std::function<bool(const Code& code)>& holdsFor) const {
  // One more stands for whatever a function value may be.
  const auto anyValue = static_cast<std::uint32_t>(old_.routines.size());
  std::vector<bool> holds(anyValue + 1);
  std::vector<std::vector<std::uint32_t>> callers(holds.size());
  std::vector<std::uint32_t> pending;
  for (const Code& code : old_.routines) {
    if (holdsFor(code)) pending.push_back(code.index);
    forEachInstruction(old_.module(), *code.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
      if (instruction.opcode == Opcode::callValue) callers[anyValue].push_back(code.index);
      if (instruction.opcode == Opcode::call || instruction.opcode == Opcode::functionNew)
        callers[old_.verified.proof().callees[instruction.operand]].push_back(
            instruction.opcode == Opcode::call ? code.index : anyValue);
    });
  }
  while (!pending.empty()) {
    const std::uint32_t routine = pending.back();
    pending.pop_back();
    if (!holds[routine]) pending.insert(pending.end(), callers[routine].begin(), callers[routine].end());
    holds[routine] = true;
  }
  return holds;
}

bool VersionMap::asks(const Code& old) {
  if (!asks_.empty()) return asks_[old.index];
  asks_ = spreadToCallers([&](const Code& code) {
    bool waits = false;
    forEachInstruction(old_.module(), *code.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
      const Opcode opcode = instruction.opcode;
      waits = waits || (suspends(old_.module(), instruction) && opcode != Opcode::sleep &&
                        opcode != Opcode::sleepTrig && opcode != Opcode::every);
    });
    return waits;
  });
  return asks_[old.index];
}

bool VersionMap::hasChanged(const Code& old) {
  if (!changed_.empty()) return changed_[old.index];
  changed_ = spreadToCallers([&](const Code& code) {
    const Code* edited = counterpartOf(code);
    bool differs =
        edited == nullptr || touchesChangedEnum(code) || spellOut(code, newestNames()) != spellOut(*edited, ownName);
    forEachInstruction(old_.module(), *code.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
      differs = differs || (readsGlobal(instruction) && isChangedConstant(instruction.operand));
    });
    return differs;
  });
  return changed_[old.index];
}

} // namespace pxd::detail
