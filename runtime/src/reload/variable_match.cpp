#include "reload/variable_match.hpp"

#include <pxd/detail/locations.hpp>

#include <map>
#include <set>
#include <tuple>

namespace pxd::detail {

namespace {

using Key = std::pair<std::uint32_t, std::uint32_t>;
Key keyOf(std::uint32_t slot, Type type) { return {slot, type.erased().id()}; }

/// Two versions number the entries of their tables differently.
Type withoutEntry(Type type) { return type.needsTable() ? Type::of(type.innermost().kind()).list(type.depth()) : type; }

/// Pairs the variables that are left and have the same key, in order. Those whose key is empty are passed over. Gives
/// the name of a variable whose key has unequal numbers on the two sides, or nothing.
template <class KeyOf> std::string_view pairBy(VariableMatch& match, KeyOf keyOfVariable) {
  struct Group {
    std::vector<std::size_t> old;
    std::vector<std::size_t> edited;
  };
  std::map<typename decltype(keyOfVariable(*match.gone[0], true))::value_type, Group> groups;
  for (std::size_t i = 0; i < match.gone.size(); ++i) {
    if (const auto key = keyOfVariable(*match.gone[i], true)) groups[*key].old.push_back(i);
  }
  for (std::size_t i = 0; i < match.pairs.size() && !groups.empty(); ++i) {
    const auto key = match.pairs[i].second == nullptr ? keyOfVariable(*match.pairs[i].first, false) : std::nullopt;
    if (key) groups[*key].edited.push_back(i);
  }
  std::string_view inDoubt;
  for (const auto& [key, group] : groups) {
    if (group.old.size() == group.edited.size()) {
      for (std::size_t i = 0; i < group.old.size(); ++i)
        match.pairs[group.edited[i]].second = std::exchange(match.gone[group.old[i]], nullptr);
    } else if (!group.old.empty() && !group.edited.empty() && inDoubt.empty()) {
      inDoubt = match.gone[group.old[0]]->name;
    }
  }
  std::erase(match.gone, nullptr);
  return inDoubt;
}

template <class T> std::optional<T> keyIf(bool applies, T key) { return applies ? std::optional(key) : std::nullopt; }

} // namespace

VariableMatch matchVariables(const Scopes& old, std::uint32_t oldOffset, const Scopes& edited,
                             std::uint32_t editedOffset, bool hasSameCode) {
  VariableMatch match{{}, old.at(oldOffset), {}};
  for (const LocalName* variable : edited.at(editedOffset)) match.pairs.emplace_back(variable, nullptr);
  match.inDoubt = pairBy(match, [](const LocalName& variable, bool /*isOld*/) {
    return std::optional(std::pair(std::string_view(variable.name), withoutEntry(variable.type).unnamed().id()));
  });
  pairBy(match,
         [](const LocalName& variable, bool /*isOld*/) { return std::optional(std::string_view(variable.name)); });
  pairBy(match, [&](const LocalName& variable, bool isOld) {
    return keyIf(hasSameCode || (isOld ? old : edited).isParameter(variable),
                 keyOf(variable.slot, withoutEntry(variable.type)));
  });
  // The list and the index of a `for (T x : list)` are named after `x`.
  pairBy(match, [](const LocalName& variable, bool /*isOld*/) {
    const std::string_view role = std::string_view(variable.name).substr(0, variable.name.find(' '));
    return keyIf(observe::isInternal(variable.name), std::pair(role, withoutEntry(variable.type).erased().id()));
  });
  if (hasSameCode) match.inDoubt = {};
  return match;
}

std::vector<Variable> namelessVariables(const Code& code) {
  std::set<Key> found;
  std::set<Key> justStored;
  for (std::uint32_t pc = code.routine->start; pc < code.routine->end;) {
    const Instruction instruction = decode(&code.image->module().code[pc]);
    const Opcode opcode = instruction.opcode;
    if (isCrossing(opcode) || code.image->verified.proof().targets[pc]) justStored.clear();
    if (const Key key = keyOf(instruction.operand, instruction.type);
        usesSlot(instruction) && code.stackAt(pc) != StackId::unreachable) {
      if (isStore(opcode)) justStored.insert(key);
      if (!justStored.contains(key)) found.insert(key);
    }
    pc += encodedSize(instruction);
  }
  for (const LocalName& local : code.routine->locals) found.erase(keyOf(local.slot, local.type));
  for (std::uint32_t i = 0; i < code.parameterCount; ++i) {
    if (!code.routine->parameters[i].name.empty()) found.erase(keyOf(i + 1, code.routine->parameters[i].type));
  }
  std::vector<Variable> variables;
  variables.reserve(found.size());
  for (const auto& [slot, id] : found) variables.push_back({slot, Type::fromId(id)});
  return variables;
}

} // namespace pxd::detail
