#include "reload/version_map.hpp"

#include <pxd/detail/locations.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {

namespace {

const Code* findRoutine(const Image& image, const std::string& name, bool isProgram) {
  const auto& table = isProgram ? image.module().programs : image.module().functions;
  const auto found = table.find(name);
  return found == table.end() ? nullptr : &image.routines[found->second];
}

/// All of a routine but its name. It calls the routines that `other` lacks by no name, since they may be renamed too.
std::string spellNameless(const Code& code, const Image& other) {
  const Routine& routine = *code.routine;
  ByteWriter out;
  out.number(routine.isProgram ? 1 : 0);
  out.number(static_cast<std::uint64_t>(routine.trigger));
  out.text(routine.subject);
  out.number(routine.result.unnamed().id());
  out.number(routine.parameters.size());
  for (const Parameter& parameter : routine.parameters) out.number(parameter.type.unnamed().id());
  out.bytes(spellOut(code, [&](const std::string& name, bool isProgram) {
    return findRoutine(other, name, isProgram) != nullptr ? std::string_view(name) : std::string_view();
  }));
  return out.take();
}

/// The routines of `image` that `other` lacks, by their spelling.
std::map<std::string, std::vector<const Code*>> groupUnmatched(const Image& image, const Image& other) {
  std::map<std::string, std::vector<const Code*>> groups;
  for (const Code& code : image.routines) {
    if (findRoutine(other, code.routine->name, code.isProgram) == nullptr && !observe::isInternal(code.routine->name))
      groups[spellNameless(code, other)].push_back(&code);
  }
  return groups;
}

} // namespace

std::string explainUnnamedEnum(std::string_view variable, const TypeEntry& entry) {
  return fmt::format("'{}' was stored as a number, as version 1 files store every enum, so it cannot be known which "
                     "member of {} it meant; it keeps its number",
                     variable, entry.name);
}

std::string_view ownName(const std::string& name, bool /*isProgram*/) { return name; }

VersionMap::VersionMap(const Image& old, const Image& newest, Conversions& conversions)
    : old_(old), newest_(newest), conversions_(conversions), targets_(old.routines.size()) {
  for (const Code& code : old.routines)
    counterparts_.push_back(findRoutine(newest, code.routine->name, code.isProgram));
  if (std::find(counterparts_.begin(), counterparts_.end(), nullptr) != counterparts_.end()) findRenamed();

  for (const Global& global : newest.module().globals) newestGlobals_.emplace(global.name, newestGlobals_.size());
  for (const TypeEntry& entry : newest.module().types.entries) newestEnums_.emplace(entry.name, &entry);
  for (const TypeEntry& entry : old.module().types.entries) {
    oldEnums_.emplace(entry.name, &entry);
    const TypeEntry* edited = findEnum(entry.name);
    changedEnums_.push_back(edited == nullptr ||
                            !conversions.between({&entry, Type::integer}, {edited, Type::integer}).keepsBits());
  }
}

/// Routines that are spelled alike are paired in their order. Then each pair is compared again, with all names.
void VersionMap::findRenamed() {
  const auto added = groupUnmatched(newest_, old_);
  if (added.empty()) return;
  std::vector<const Code*> paired;
  for (const auto& [spelling, gone] : groupUnmatched(old_, newest_)) {
    const auto alike = added.find(spelling);
    for (std::size_t i = 0; alike != added.end() && i < std::min(gone.size(), alike->second.size()); ++i)
      counterparts_[paired.emplace_back(gone[i])->index] = alike->second[i];
  }
  std::erase_if(paired, [&](const Code* code) {
    return spellOut(*code, newestNames()) == spellOut(*counterpartOf(*code), ownName);
  });
  for (const Code* unlike : paired) counterparts_[unlike->index] = nullptr;
}

Naming VersionMap::newestNames() const {
  return [this](const std::string& name, bool isProgram) -> std::string_view {
    const Code* edited = counterpartOf(*findRoutine(old_, name, isProgram));
    return edited != nullptr ? edited->routine->name : name;
  };
}

const Code& VersionMap::targetOf(const Code& old) {
  const Code*& target = targets_[old.index];
  if (target == nullptr) {
    const Code* edited = counterpartOf(old);
    target = edited != nullptr && takesSameArguments(old, *edited) ? edited : &old;
  }
  return *target;
}

/// A result that is a renumbered enum is converted when the function returns.
bool VersionMap::takesSameArguments(const Code& old, const Code& edited) const {
  const std::vector<Parameter>& before = old.routine->parameters;
  const std::vector<Parameter>& after = edited.routine->parameters;
  if (before.size() != after.size() || old.routine->result.erased() != edited.routine->result.erased()) return false;
  bool keepsNames = true;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Conversion conversion =
        conversions_.between({old_.module().types, before[i].type}, {newest_.module().types, after[i].type});
    if (conversion.from.erased() != conversion.to.erased() || conversion.renumbering != nullptr) return false;
    keepsNames = keepsNames && (before[i].name == after[i].name || before[i].name.empty() || after[i].name.empty());
  }
  return keepsNames || spellOut(old, newestNames()) == spellOut(edited, ownName);
}

std::string VersionMap::doubtAbout(std::string_view variable, Type old, Type newest) const {
  const TypeEntry* entry = newest_.module().types.entryOf(newest);
  if (entry == nullptr || old_.module().types.entryOf(old) != nullptr || oldEnums_.contains(entry->name)) return {};
  return explainUnnamedEnum(variable, *entry);
}

const TypeEntry* VersionMap::findEnum(std::string_view name) const {
  const auto found = newestEnums_.find(name);
  return found == newestEnums_.end() ? nullptr : found->second;
}

const TypeEntry* VersionMap::findOldEnum(std::string_view name) const {
  const auto found = oldEnums_.find(name);
  return found == oldEnums_.end() ? nullptr : found->second;
}

std::optional<std::uint32_t> VersionMap::findGlobal(std::string_view name) const {
  const auto found = newestGlobals_.find(name);
  return found == newestGlobals_.end() ? std::nullopt : std::optional(found->second);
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
    if (operand != Operand::function && operand != Operand::program) return;
    const auto& name = std::get<std::string>(module.constants[instruction.operand]);
    lookAtSignature(*findRoutine(old_, name, operand == Operand::program)->routine);
  });
  return touches;
}

bool VersionMap::asks(const Code& old) {
  if (!asks_.empty()) return asks_[old.index];
  asks_.resize(old_.routines.size());
  std::vector<std::vector<std::uint32_t>> callers(asks_.size());
  std::vector<std::uint32_t> pending;
  for (const Code& code : old_.routines) {
    if (!code.proof->canSuspend) continue;
    forEachInstruction(old_.module(), *code.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
      const Opcode opcode = instruction.opcode;
      if (opcode == Opcode::call) callers[old_.verified.proof().callees[instruction.operand]].push_back(code.index);
      if (suspends(old_.module(), instruction) && opcode != Opcode::sleep && opcode != Opcode::sleepTrig)
        pending.push_back(code.index);
    });
  }
  while (!pending.empty()) {
    const std::uint32_t routine = pending.back();
    pending.pop_back();
    if (!asks_[routine]) pending.insert(pending.end(), callers[routine].begin(), callers[routine].end());
    asks_[routine] = true;
  }
  return asks_[old.index];
}

} // namespace pxd::detail
