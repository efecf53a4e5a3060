#include "host/enums.hpp"

#include "values/values.hpp"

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

std::optional<Stranger> EngineEnums::findStranger(Cell value, HostType type) const {
  const auto closed = closed_.find(type.enumeration);
  const auto number = closed == closed_.end() ? std::nullopt : findOutside(closed->second, value, type.type.depth());
  return number ? std::optional(Stranger{*number, type.enumeration}) : std::nullopt;
}

std::optional<Stranger> EngineEnums::findStranger(const Value& value, const HostType& type) const {
  if (closed_.empty() || (type.enumeration == nullptr && type.compound == nullptr)) return std::nullopt;
  if (value.type() == Type::integer)
    return findStranger(Cell::ofInt(value.as<std::int32_t>()), {Type::integer, type.enumeration});
  const bool isStruct = value.type().kind() == TypeKind::structure;
  for (std::size_t i = 0; i < value.items().size(); ++i) {
    const Value* part = isStruct ? value.field(type.compound->members()[i].name, i) : &value.items()[i];
    const HostType& inner = value.type().isList() ? type : type.compound->members()[isStruct ? i : i % 2].type;
    if (const std::optional<Stranger> stranger = findStranger(*part, inner)) return stranger;
  }
  return std::nullopt;
}

} // namespace pxd::detail
