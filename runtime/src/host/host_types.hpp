#pragma once

// The engine describes its structs and maps by `HostType`s, and a script by its table of types. These compare the two.
// A struct is matched by the names of its fields, so their order may differ, and so may the struct's own name.

#include "host/enums.hpp"

#include <pxd/module.hpp>

#include <set>
#include <span>

namespace pxd::detail {

inline std::span<const HostMember> membersOf(const HostCompound& compound) {
  return {compound.members(), compound.count};
}

/// As scripts spell it. Without `enums`, an enum is an `int`.
std::string spell(const HostType& type, const EngineEnums* enums = nullptr);
/// With its article.
std::string describe(const HostType& type);

/// Compares pairs of types, each a script's and the engine's. It looks into each pair of structs only once.
class TypeComparison {
public:
  explicit TypeComparison(const TypeTable& types) : types_(types) {}

  /// Whether the two are the same apart from what is inside their structs. That is left for `differences`.
  bool compare(Type ofScript, const HostType& ofEngine);
  /// A sentence for each pair of structs that differ, which names the field.
  std::vector<std::string> differences();
  /// The enums that have met: the script's, and the tag of the engine's.
  const std::vector<std::pair<const TypeEntry*, const void*>>& enums() const { return enums_; }

private:
  using Structs = std::pair<const TypeEntry*, const HostCompound*>;
  std::optional<std::string> compareFields(const TypeEntry& ofScript, const HostCompound& ofEngine);

  const TypeTable& types_;
  std::set<Structs> seen_;
  std::vector<Structs> pending_;
  std::vector<std::pair<const TypeEntry*, const void*>> enums_;
};

/// Why the engine cannot read a value of the script's type as its own, such as `a string, not an int`. Or nothing.
std::optional<std::string> explainUnexpected(Type ofScript, const TypeTable& types, const HostType& expected);

/// Whether two of the engine's types are one to scripts, and have the same names.
bool isSameHostType(const HostType& one, const HostType& other);

/// Appends the structs in the type that are not yet in `seen`, each after those that it holds.
void listStructs(const HostType& type, std::set<const HostCompound*>& seen, std::vector<const HostCompound*>& structs);

/// Describes the structs and maps of a table as the engine's own. It keeps a copy of the table.
class DescribedTable {
public:
  explicit DescribedTable(TypeTable types);
  DescribedTable(const DescribedTable&) = delete;
  DescribedTable& operator=(const DescribedTable&) = delete;

  /// Has no compound if the table does not hold the type.
  HostType describe(Type type) const;

private:
  TypeTable types_;
  std::vector<HostCompound> compounds_; ///< These two are by entry.
  std::vector<std::vector<HostMember>> members_;
};

} // namespace pxd::detail
