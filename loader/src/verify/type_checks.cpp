#include "verify/type_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace pxd::detail {
namespace {

void demand(bool holds, std::string_view subject, std::string_view complaint) {
  if (!holds) throw Problem{std::nullopt, std::nullopt, fmt::format("'{}' {}", subject, complaint)};
}

void checkMembers(const TypeTable& types, const TypeEntry& entry) {
  const std::vector<TypeMember>& members = entry.members;
  const bool isSpelled = entry.kind == TypeKind::map || entry.kind == TypeKind::function;
  std::unordered_set<std::string_view> names;
  std::size_t spelledLength = 0;
  for (const TypeMember& member : members) {
    demand(member.name.empty() == isSpelled, entry.name,
           isSpelled ? "has a member with a name" : "has a member with no name");
    demand(isSpelled || names.insert(member.name).second, entry.name, "has two members of one name");
    const bool mayBeNone =
        entry.kind == TypeKind::enumeration || (entry.kind == TypeKind::function && &member == members.data());
    demand((mayBeNone && member.type.id() == Type().id()) ||
               (entry.kind != TypeKind::enumeration && types.holds(member.type)),
           entry.name, "has a member of an unknown type");
    if (const TypeEntry* inner = types.entryOf(member.type)) spelledLength += inner->name.size();
  }
  if (entry.kind == TypeKind::structure)
    demand(members.size() <= maxFields, entry.name, fmt::format("has more than {} fields", maxFields));
  if (!isSpelled) return;
  demand(entry.kind == TypeKind::map ? members.size() == 2 : !members.empty() && members.size() <= maxOperands + 1,
         entry.name, "has the wrong number of members");
  // A name that holds those of its members also shows that only a struct can hold itself.
  demand(spelledLength < entry.name.size() && types.spell(entry) == entry.name, entry.name,
         "is not named as it is spelled");
  demand(std::count(entry.name.begin(), entry.name.end(), '<') <= std::ptrdiff_t{maxTypeNesting}, entry.name,
         fmt::format("is made of more than {} maps and function types", maxTypeNesting));
}

/// Goes through the types from those that hold no other. Whatever it never reaches is unbounded.
class TypeOrder {
public:
  explicit TypeOrder(const TypeTable& types)
      : types_(types), proofs_(types.entries.size(), {.isUnbounded = true}), holders_(types.entries.size()),
        waiting_(types.entries.size()), nesting_(types.entries.size()), isKey_(types.entries.size()) {
    for (std::uint32_t i = 0; i < types.entries.size(); ++i) {
      if (types.entries[i].kind == TypeKind::function) continue;
      for (const TypeMember& member : types.entries[i].members) {
        if (!member.type.needsTable()) continue;
        holders_[member.type.entry()].push_back(i);
        ++waiting_[i];
      }
      if (waiting_[i] == 0) ready_.push_back(i);
    }
  }

  std::vector<TypeProof> prove() {
    drain([&](std::uint32_t entry) { measure(entry); }, [&](std::uint32_t holder) { return --waiting_[holder] == 0; });
    for (std::uint32_t i = 0; i < types_.entries.size(); ++i) {
      const TypeEntry& entry = types_.entries[i];
      if (entry.kind == TypeKind::function) ready_.push_back(i);
      if (entry.kind != TypeKind::map) continue;
      demand(isKey(entry.members[0].type), entry.name,
             "has a key that is no int, bool, string, enum, entity, task or struct of those");
    }
    drain([&](std::uint32_t entry) { proofs_[entry].holdsFunction = true; },
          [&](std::uint32_t holder) { return !std::exchange(proofs_[holder].holdsFunction, true); });
    return std::move(proofs_);
  }

private:
  template <class Visit, class IsReady> void drain(Visit visit, IsReady isReady) {
    while (!ready_.empty()) {
      const std::uint32_t entry = ready_.back();
      ready_.pop_back();
      visit(entry);
      std::copy_if(holders_[entry].begin(), holders_[entry].end(), std::back_inserter(ready_), isReady);
    }
  }

  bool isKey(Type type) const {
    if (type.kind() == TypeKind::structure) return isKey_[type.entry()];
    return type == Type::string || type.info().comparesByBits();
  }

  void measure(std::uint32_t index) {
    const TypeEntry& entry = types_.entries[index];
    proofs_[index].isUnbounded = false;
    isKey_[index] = true;
    for (const TypeMember& member : entry.members) {
      const std::uint32_t inner = member.type.depth() + (member.type.needsTable() ? nesting_[member.type.entry()] : 0);
      nesting_[index] = std::max(nesting_[index], inner + 1);
      if (!isKey(member.type)) isKey_[index] = false;
    }
    demand(nesting_[index] <= maxTypeNesting, entry.name,
           fmt::format("has lists, structs and maps more than {} deep inside each other", maxTypeNesting));
  }

  const TypeTable& types_;
  std::vector<TypeProof> proofs_;
  std::vector<std::vector<std::uint32_t>> holders_;
  std::vector<std::uint32_t> waiting_; ///< For so many of its members.
  std::vector<std::uint32_t> nesting_;
  std::vector<bool> isKey_;
  std::vector<std::uint32_t> ready_;
};

/// Follows a first value as the runtime would make it, and counts its parts.
class FirstValueWalk {
public:
  FirstValueWalk(const Module& module, const std::string& owner)
      : module_(module), types_(module.types), owner_(owner) {}

  std::uint32_t parts() const { return parts_; }

  void visit(const Literal& literal, Type type, std::uint32_t depth) {
    if (depth > maxTypeNesting) {
      demand(false, owner_,
             "has a first value that holds itself, or is nested too deeply; a struct can hold itself only in a list or "
             "a map");
    }
    const auto* text = literal.value ? std::get_if<std::string>(&*literal.value) : nullptr;
    constexpr std::size_t bytesOfPart = 32;
    parts_ += 1 + static_cast<std::uint32_t>(
                      std::min<std::size_t>(text != nullptr ? text->size() / bytesOfPart : 0, maxFirstValueParts));
    if (parts_ > maxFirstValueParts)
      demand(false, owner_, fmt::format("has a first value of more than {} parts", maxFirstValueParts));
    demand(fits(literal, type), owner_, "has a field or a parameter whose first value is of another type");

    if (type.kind() == TypeKind::structure && literal.parts.empty()) {
      for (const TypeMember& field : types_.membersOf(type)) visit(field.first, field.type, depth + 1);
    }
    for (std::uint32_t i = 0; i < literal.parts.size(); ++i) {
      const Type inner = type.isList()                  ? type.element()
                         : type.kind() == TypeKind::map ? types_.membersOf(type)[i % 2].type
                                                        : types_.fieldType(type, i);
      visit(literal.parts[i], inner, depth + 1);
    }
  }

private:
  bool fits(const Literal& literal, Type type) const {
    const std::size_t count = literal.parts.size();
    if (!literal.value)
      return count == 0 || type.isList() ||
             (type.kind() == TypeKind::map ? count % 2 == 0 : count == types_.fieldCount(type));
    if (count != 0) return false;
    if (type.kind() != TypeKind::function) return typeOf(*literal.value) == type.erased();
    const auto* name = std::get_if<std::string>(&*literal.value);
    const auto found = name != nullptr ? module_.functions.find(*name) : module_.functions.end();
    if (found == module_.functions.end()) return false;
    const Routine& function = module_.routines[found->second];
    return function.parameters.size() + 1 == types_.membersOf(type).size() && fitsFunctionType(types_, function, type);
  }

  const Module& module_;
  const TypeTable& types_;
  const std::string& owner_;
  std::uint32_t parts_ = 0;
};

} // namespace

std::vector<TypeProof> checkTypes(const Module& module) {
  const std::vector<TypeEntry>& entries = module.types.entries;
  demand(entries.size() <= Type::maxEntries, module.origin, "has too many types");
  std::unordered_set<std::string_view> names;
  std::uint32_t compounds = 0;
  for (const TypeEntry& entry : entries) {
    demand(static_cast<std::size_t>(entry.kind) < kindCount && isDeclared(entry.kind), entry.name,
           "is not of a kind that a module can declare");
    demand(!entry.name.empty(), module.origin, "has a type with no name");
    demand(names.insert(entry.name).second, entry.name, "is declared twice");
    if (entry.kind != TypeKind::enumeration) ++compounds;
  }
  demand(compounds <= maxCompoundTypes, module.origin,
         fmt::format("has more than {} structs, maps and function types", maxCompoundTypes));
  for (const TypeEntry& entry : entries) checkMembers(module.types, entry);
  return TypeOrder(module.types).prove();
}

void checkFirstValues(const Module& module, std::vector<TypeProof>& proofs) {
  for (std::size_t i = 0; i < proofs.size(); ++i) {
    if (module.types.entries[i].kind != TypeKind::structure) continue;
    FirstValueWalk walk(module, module.types.entries[i].name);
    walk.visit({}, module.types.typeAt(i), 0);
    proofs[i].firstValueParts = walk.parts();
  }
  for (const Routine& routine : module.routines) {
    FirstValueWalk walk(module, routine.name);
    for (const Parameter& parameter : routine.parameters) {
      if (parameter.fallback) walk.visit(*parameter.fallback, parameter.type, 0);
    }
    if (routine.trigger != Trigger::never && walk.parts() > maxTriggerDefaultParts)
      demand(false, routine.name,
             fmt::format("has a trigger, so its defaults can have only {} parts", maxTriggerDefaultParts));
  }
}

} // namespace pxd::detail
