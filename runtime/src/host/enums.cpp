#include "host/enums.hpp"

#include "host/turn.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace pxd::detail {

namespace {

std::optional<std::int32_t> findOutside(const std::unordered_set<std::int32_t>& numbers, Cell value, unsigned depth) {
  if (depth == 0) return numbers.contains(value.asInt()) ? std::nullopt : std::optional(value.asInt());
  for (const Cell item : itemsOf(value)) {
    if (const std::optional<std::int32_t> stranger = findOutside(numbers, item, depth - 1)) return stranger;
  }
  return std::nullopt;
}

} // namespace

void EngineEnums::declare(const void* tag, std::string_view name,
                          std::vector<std::pair<std::string, std::int64_t>> members, std::string_view documentation,
                          const EnumOptions& options) {
  TypeEntry& entry = entries_.emplace_back(TypeEntry{TypeKind::enumeration, std::string(name)});
  closed_.erase(tag);
  if (options.membersOnly) closed_[tag] = {};
  for (const auto& [member, number] : members) {
    if (number != static_cast<std::int32_t>(number)) continue;
    entry.members.push_back({member, static_cast<std::int32_t>(number)});
    if (options.membersOnly) closed_[tag].insert(static_cast<std::int32_t>(number));
  }
  enums_[entry.name] = {tag, &entry, std::move(members), std::string(documentation)};
}

const TypeEntry* EngineEnums::find(std::string_view name) const {
  const auto found = enums_.find(name);
  return found == enums_.end() ? nullptr : found->second.entry;
}

const EngineEnum* EngineEnums::find(const void* tag) const {
  for (const auto& named : enums_) {
    if (named.second.tag == tag) return &named.second;
  }
  return nullptr;
}

std::optional<std::string> EngineEnums::explainMismatch(const TypeEntry& ofScript, const TypeEntry& ofEngine) {
  std::unordered_map<std::string_view, std::int32_t> numbers;
  for (const TypeMember& member : ofEngine.members) numbers.emplace(member.name, member.value);
  for (const TypeMember& member : ofScript.members) {
    const auto found = numbers.find(member.name);
    if (found == numbers.end() || found->second == member.value) continue;
    return fmt::format(
        "the script's {}.{} is {}, but the engine's {}.{} is {}; compile it again with the engine's declarations",
        ofScript.name, member.name, member.value, ofEngine.name, member.name, found->second);
  }
  return std::nullopt;
}

std::optional<std::int32_t> EngineEnums::findStranger(Cell value, HostType type) const {
  const auto closed = closed_.find(type.enumeration);
  return closed == closed_.end() ? std::nullopt : findOutside(closed->second, value, type.type.depth());
}

bool admitEnum(Turn& turn, std::size_t index, Cell argument, HostType type) {
  const std::optional<std::int32_t> stranger = turn.turns.enums().findStranger(argument, type);
  if (!stranger) return true;
  const EngineEnum* declared = turn.turns.enums().find(type.enumeration);
  turn.fail(fmt::format("argument {} {} {}, which is no member of {}", index + 1, type.type.isList() ? "holds" : "is",
                        *stranger, declared != nullptr ? declared->entry->name : "its enum"));
  return false;
}

} // namespace pxd::detail
