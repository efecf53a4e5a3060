#include "values/module_types.hpp"

#include <atomic>

namespace pxd::detail {
namespace {

std::uint64_t keyOfPair(std::uint32_t entry, std::uint32_t number) {
  return (std::uint64_t{entry} << 32 | number) ^ tableSeed();
}

std::uint64_t nextSerial() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

} // namespace

ModuleTypes::ModuleTypes(Heap& heap, const VerifiedModule& module)
    : heap_(heap), module_(module), shapes_(table().entries.size()), serial_(nextSerial()) {
  std::vector<Type> types;
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    const TypeEntry& entry = table().entries[i];
    if (entry.kind != TypeKind::enumeration) byName_.emplace(entry.name, static_cast<std::uint32_t>(i));
    hasFunctionValues_ = hasFunctionValues_ || entry.kind == TypeKind::function;
    if (entry.kind != TypeKind::structure && entry.kind != TypeKind::map) continue;
    types.clear();
    for (const TypeMember& member : entry.members) types.push_back(member.type);
    shapes_[i] = &shapeFor(heap, types, entry.kind == TypeKind::map ? 1 : 0, module.proof().types[i].isUnbounded);
  }
  if (std::all_of(shapes_.begin(), shapes_.end(), [](const Shape* shape) { return shape == nullptr; })) return;
  for (std::uint32_t i = 0; i < shapes_.size(); ++i) {
    if (table().entries[i].kind != TypeKind::enumeration) continue;
    for (const TypeMember& member : table().entries[i].members)
      members_.emplace(keyOfPair(i, static_cast<std::uint32_t>(member.value)), &member);
  }
}

const Shape& ModuleTypes::closureShape(std::uint32_t routine, Type type) const {
  const Shape*& shape = closureShapes_[keyOfPair(type.entry(), routine)];
  if (shape != nullptr) return *shape;
  const std::vector<Parameter>& parameters = module().routines[routine].parameters;
  std::vector<Type> captures;
  for (std::size_t i = table().membersOf(type).size() - 1; i < parameters.size(); ++i)
    captures.push_back(parameters[i].type);
  return *(shape = &shapeFor(heap_, captures, 1, true));
}

const TypeMember* ModuleTypes::findMember(Type enumeration, std::int32_t number) const {
  if (members_.empty()) return table().entries[enumeration.entry()].findMember(number);
  const auto found = members_.find(keyOfPair(enumeration.entry(), static_cast<std::uint32_t>(number)));
  return found == members_.end() ? nullptr : found->second;
}

std::optional<Type> ModuleTypes::findAlike(const TypeTable& other, Type theirs) const {
  if (!theirs.needsTable()) return theirs.unnamed();
  if (&other == &table()) return theirs;
  const auto found = byName_.find(other.entries[theirs.entry()].name);
  if (found == byName_.end()) return std::nullopt;
  const Type own = table().typeAt(found->second).list(theirs.depth());
  return isAlike(table(), own, other, theirs) ? std::optional(own) : std::nullopt;
}

bool ModuleTypes::isSame(Type own, const ModuleTypes& other, Type theirs) const {
  if (&other == this || !own.needsTable()) return own.erased() == theirs.erased();
  constexpr std::size_t mostMatches = 256; // Reloads make ever new modules.
  if (matches_.size() > mostMatches) matches_.clear();
  // Only the table whose name has a module's before it finds its partner.
  return matches_.try_emplace(other.serial_, table(), other.table()).first->second.isSame(own, theirs) ||
         other.matches_.try_emplace(serial_, other.table(), table()).first->second.isSame(theirs, own);
}

} // namespace pxd::detail
