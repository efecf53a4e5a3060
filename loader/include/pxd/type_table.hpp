#pragma once

// The types that a module declares, with their names and members. A `Type` points into this table by a number, which
// means nothing in another module. Between two modules, or two versions of one, types match by their names.

#include <pxd/type.hpp>

#include <vector>

namespace pxd {

struct TypeMember {
  std::string name;
  std::int32_t value = 0; ///< Several members of an enum may have the same one.
};

struct TypeEntry {
  TypeKind kind = TypeKind::enumeration;
  std::string name;
  std::vector<TypeMember> members = {};

  /// The first member that has this value, or null.
  PXD_API const TypeMember* findMember(std::int32_t value) const;
};

/// Each name stands once, so within a module two types are the same exactly if their ids are.
struct TypeTable {
  std::vector<TypeEntry> entries;

  Type add(TypeEntry entry) {
    entries.push_back(std::move(entry));
    return typeAt(entries.size() - 1);
  }
  Type typeAt(std::size_t entry) const { return Type::of(entries[entry].kind, static_cast<std::uint32_t>(entry)); }

  /// The entry of the type or, for a list, of its innermost items. Null for one that needs none, such as `int`.
  PXD_API const TypeEntry* entryOf(Type type) const;
  /// Whether values can have this type in the table's module.
  PXD_API bool holds(Type type) const;

  /// As scripts spell it, `Item[]`, and with its article, `an Item[]`.
  PXD_API std::string toString(Type type) const;
  PXD_API std::string describe(Type type) const;
};

/// Whether each type of this kind has an entry in its module's table.
constexpr bool isDeclared(TypeKind kind) { return kind != TypeKind::list && info(kind).keyword.empty(); }

} // namespace pxd
