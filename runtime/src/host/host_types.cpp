#include "host/host_types.hpp"

#include "support/short_name.hpp"
#include "values/engine_values.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {
namespace {

const HostMember* findHostField(const HostCompound& compound, std::string_view name) {
  const auto members = membersOf(compound);
  const auto found =
      std::find_if(members.begin(), members.end(), [&](const HostMember& each) { return each.name == name; });
  return found == members.end() ? nullptr : &*found;
}

TypeKind innermostKindOf(const HostType& type) { return type.type.innermost().kind(); }

} // namespace

std::string spell(const HostType& type, const EngineEnums* enums) {
  std::string text = toString(type.type.innermost());
  if (const EngineEnum* declared = enums != nullptr ? enums->find(type.enumeration) : nullptr)
    text = declared->entry->name;
  if (type.compound != nullptr && innermostKindOf(type) == TypeKind::structure) {
    text = type.compound->name;
  } else if (type.compound != nullptr) {
    const HostMember* members = type.compound->members();
    const bool isMap = innermostKindOf(type) == TypeKind::map;
    text += '<' + spell(members[0].type, enums) + (isMap ? ", " : "(");
    for (std::size_t i = 1; i < type.compound->count; ++i) text += (i > 1 ? ", " : "") + spell(members[i].type, enums);
    text += isMap ? ">" : ")>";
  }
  for (unsigned i = 0; i < type.type.depth(); ++i) text += "[]";
  return text;
}

std::string describe(const HostType& type) {
  if (type.compound == nullptr) return pxd::describe(type.type);
  TypeTable names;
  return names.describe(names.add({TypeKind::structure, spell(type)}));
}

bool TypeComparison::compare(Type ofScript, const HostType& ofEngine) {
  if (withNoEntry(ofScript) != ofEngine.type) return false;
  const TypeEntry* entry = types_.entryOf(ofScript);
  if (entry != nullptr && ofEngine.enumeration != nullptr) enums_.emplace_back(entry, ofEngine.enumeration);
  if (entry == nullptr || ofEngine.compound == nullptr) return true;
  if (entry->kind == TypeKind::structure) {
    if (seen_.emplace(entry, ofEngine.compound).second) pending_.emplace_back(entry, ofEngine.compound);
    return true;
  }
  const auto members = membersOf(*ofEngine.compound);
  return std::equal(entry->members.begin(), entry->members.end(), members.begin(), members.end(),
                    [&](const TypeMember& own, const HostMember& other) { return compare(own.type, other.type); });
}

std::optional<std::string> TypeComparison::compareFields(const TypeEntry& ofScript, const HostCompound& ofEngine) {
  const std::string name(shortName(ofScript.name));
  std::string flaws;
  const auto add = [&](const std::string& flaw) { flaws += (flaws.empty() ? "" : "; ") + flaw; };
  for (const HostMember& field : membersOf(ofEngine)) {
    const std::optional<std::uint32_t> index = ofScript.findMember(field.name);
    if (!index) {
      add(fmt::format("it lacks the field '{}', which is {}", field.name, describe(field.type)));
    } else if (const Type type = ofScript.members[*index].type; !compare(type, field.type)) {
      add(fmt::format("its field '{}' is {}, and the engine's is {}", field.name, shortName(describe(type, types_)),
                      describe(field.type)));
    }
  }
  for (const TypeMember& field : ofScript.members) {
    if (findHostField(ofEngine, field.name) == nullptr)
      add(fmt::format("the engine's has no field '{}'", shortName(field.name)));
  }
  if (flaws.empty()) return std::nullopt;
  return fmt::format("the script's struct {} differs from the engine's{}{}: {}", name, name == ofEngine.name ? "" : " ",
                     name == ofEngine.name ? "" : ofEngine.name, flaws);
}

std::vector<std::string> TypeComparison::differences() {
  std::vector<std::string> sentences;
  while (!pending_.empty()) {
    const auto [ofScript, ofEngine] = pending_.back();
    pending_.pop_back();
    if (std::optional<std::string> sentence = compareFields(*ofScript, *ofEngine))
      sentences.push_back(std::move(*sentence));
  }
  return sentences;
}

std::optional<std::string> explainUnexpected(Type ofScript, const TypeTable& types, const HostType& expected) {
  if (!ofScript.needsTable() && ofScript.erased() == expected.type.erased()) return std::nullopt;
  TypeComparison comparison(types);
  if (!comparison.compare(ofScript, expected))
    return fmt::format("{}, not {}", describe(ofScript, types), describe(expected));
  const std::vector<std::string> differences = comparison.differences();
  if (differences.empty()) return std::nullopt;
  return fmt::format("{}, and {}", describe(ofScript, types), differences[0]);
}

bool isSameHostType(const HostType& one, const HostType& other) {
  std::vector<std::pair<HostType, HostType>> pending{{one, other}};
  std::set<std::pair<const HostCompound*, const HostCompound*>> seen;
  while (!pending.empty()) {
    const auto [left, right] = pending.back();
    pending.pop_back();
    if (left.type != right.type) return false;
    if (left.compound == right.compound || !seen.emplace(left.compound, right.compound).second) continue;
    if (left.compound == nullptr || right.compound == nullptr || left.compound->count != right.compound->count)
      return false;
    const bool isStruct = innermostKindOf(left) == TypeKind::structure;
    if (isStruct && left.compound->name != right.compound->name) return false;
    for (std::size_t i = 0; i < left.compound->count; ++i) {
      const HostMember& member = left.compound->members()[i];
      const HostMember* partner =
          isStruct ? findHostField(*right.compound, member.name) : &right.compound->members()[i];
      if (partner == nullptr) return false;
      pending.emplace_back(member.type, partner->type);
    }
  }
  return true;
}

void listStructs(const HostType& type, std::set<const HostCompound*>& seen, std::vector<const HostCompound*>& structs) {
  std::vector<std::pair<const HostType*, std::size_t>> open; // Each with the number of its next member.
  const auto enter = [&](const HostType& inner) {
    if (inner.compound != nullptr && seen.insert(inner.compound).second) open.emplace_back(&inner, 0);
  };
  for (enter(type); !open.empty();) {
    const HostType& top = *open.back().first;
    if (const std::size_t next = open.back().second++; next < top.compound->count) {
      enter(top.compound->members()[next].type);
      continue;
    }
    if (innermostKindOf(top) == TypeKind::structure) structs.push_back(top.compound);
    open.pop_back();
  }
}

DescribedTable::DescribedTable(TypeTable types)
    : types_(std::move(types)), compounds_(types_.entries.size()), members_(types_.entries.size()) {
  for (std::size_t i = 0; i < types_.entries.size(); ++i) {
    const TypeEntry& entry = types_.entries[i];
    if (entry.kind == TypeKind::enumeration) continue;
    for (const TypeMember& member : entry.members) members_[i].push_back({member.name, describe(member.type)});
    compounds_[i] = {entry.name, members_[i].data(), members_[i].size()};
  }
}

HostType DescribedTable::describe(Type type) const {
  return {withNoEntry(type), nullptr, type.needsTable() && types_.holds(type) ? &compounds_[type.entry()] : nullptr};
}

} // namespace pxd::detail
