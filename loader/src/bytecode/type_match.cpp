#include <pxd/type_table.hpp>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace pxd {

bool isAlike(const TypeTable& oneTable, Type one, const TypeTable& otherTable, Type other) {
  if (!one.needsTable() || !other.needsTable()) return one.erased() == other.erased();
  const TypeEntry& a = oneTable.entries[one.entry()];
  const TypeEntry& b = otherTable.entries[other.entry()];
  if (one.depth() != other.depth() || a.kind != b.kind || a.name != b.name) return false;
  return &a == &b || a.kind == TypeKind::structure ||
         std::equal(
             a.members.begin(), a.members.end(), b.members.begin(), b.members.end(),
             [&](const TypeMember& x, const TypeMember& y) { return isAlike(oneTable, x.type, otherTable, y.type); });
}

std::string withoutModules(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    plain += letter;
    if (letter == '.') plain.erase(plain.find_last_of("<(, ") + 1);
  }
  return plain;
}

/// Entries of one name are taken to match at first. One whose members do not is struck out, and so is each that holds
/// it.
TypeMatch::TypeMatch(const TypeTable& from, const TypeTable& to) : partners_(from.entries.size(), UINT32_MAX) {
  std::unordered_map<std::string_view, std::uint32_t> byName;
  for (std::uint32_t i = 0; i < to.entries.size(); ++i) {
    if (to.typeAt(i).needsTable()) byName.emplace(to.entries[i].name, i);
  }
  if (byName.empty()) return;
  for (std::size_t i = 0; i < from.entries.size(); ++i) {
    auto found = byName.find(from.entries[i].name);
    if (found == byName.end()) found = byName.find(withoutModules(from.entries[i].name));
    if (found != byName.end() && to.entries[found->second].kind == from.entries[i].kind) partners_[i] = found->second;
  }

  std::vector<std::vector<std::uint32_t>> holders(from.entries.size());
  std::vector<std::uint32_t> failed;
  const auto agree = [&](const TypeMember& one, const TypeMember& other) {
    return one.name == other.name && isSame(one.type, other.type);
  };
  for (std::uint32_t i = 0; i < from.entries.size(); ++i) {
    if (partners_[i] == UINT32_MAX) continue;
    const std::vector<TypeMember>& members = from.entries[i].members;
    const std::vector<TypeMember>& others = to.entries[partners_[i]].members;
    if (!std::equal(members.begin(), members.end(), others.begin(), others.end(), agree)) failed.push_back(i);
    for (const TypeMember& member : members) {
      if (member.type.needsTable()) holders[member.type.entry()].push_back(i);
    }
  }
  while (!failed.empty()) {
    const std::uint32_t entry = failed.back();
    failed.pop_back();
    if (std::exchange(partners_[entry], UINT32_MAX) != UINT32_MAX)
      failed.insert(failed.end(), holders[entry].begin(), holders[entry].end());
  }
}

} // namespace pxd
