#pragma once

// The types that a module declares, with their names and members. A `Type` points into this table by a number, which
// means nothing in another module. Between two modules, or two versions of one, types match by their names.
//
// An enum and a struct have the name that the script gave them. A map and a function type are named as they are
// spelled, such as `map<string, Item[]>` or `function<int(Item, float)>`, so each of those stands once too.

#include <pxd/type.hpp>

#include <variant>
#include <vector>

namespace pxd {

/// A value of the constant pool. The index of the alternative is its tag in files.
using Constant = std::variant<std::int32_t, std::string, double>;

inline Type typeOf(const Constant& constant) {
  return constant.index() == 0 ? Type::integer : constant.index() == 1 ? Type::string : Type::real;
}

/// A field's first value. It is data and not code, so that a map or a patch can make a struct within one opcode. With
/// neither member, it is the type's own first value: zero, empty, or a struct with the first values of its fields.
struct Literal {
  /// Of an int, a bool, an enum, a float or a string. Of a function value, the name of a function.
  std::optional<Constant> value = {};
  /// A list's items, all of a vector's or a struct's fields, or a map's keys and values in turn.
  std::vector<Literal> parts = {};

  bool isDefault() const { return !value && parts.empty(); }
};

/// An enum's member or a struct's field. A map has two with no names: its key and its value. A function type has its
/// result, which may be `none`, and then its parameters.
struct TypeMember {
  std::string name;
  std::int32_t value = 0; ///< Several members of an enum may have the same one.
  Type type = {};
  Literal first = {}; ///< Of a field.
};

struct TypeEntry {
  TypeKind kind = TypeKind::enumeration;
  std::string name;
  std::vector<TypeMember> members = {};

  /// The first member that has this value, or null.
  PXD_API const TypeMember* findMember(std::int32_t value) const;
  /// The index of the member that has this name.
  PXD_API std::optional<std::uint32_t> findMember(std::string_view memberName) const;
};

inline constexpr std::uint32_t maxFields = 255;
/// The most structs, maps and function types of a module.
inline constexpr std::uint32_t maxCompoundTypes = 4096;
/// How deep lists, structs and maps may lie inside each other in a type that does not hold itself, and in a first
/// value.
inline constexpr std::uint32_t maxTypeNesting = 64;
/// The most parts of a struct's first value, with those of the structs inside it.
inline constexpr std::uint32_t maxFirstValueParts = 4096;

/// Each name stands once, so within a module two types are the same exactly if their ids are.
struct TypeTable {
  std::vector<TypeEntry> entries;

  Type add(TypeEntry entry) {
    entries.push_back(std::move(entry));
    return typeAt(entries.size() - 1);
  }
  /// These two add the type, unless it is there.
  PXD_API Type mapOf(Type key, Type value);
  PXD_API Type functionOf(Type result, const std::vector<Type>& parameters);
  Type typeAt(std::size_t entry) const { return Type::of(entries[entry].kind, static_cast<std::uint32_t>(entry)); }

  /// The entry of the type or, for a list, of its innermost items. Null for one that needs none, such as `int`.
  PXD_API const TypeEntry* entryOf(Type type) const;
  /// Whether values can have this type in the table's module.
  PXD_API bool holds(Type type) const;

  // These take a type that the table holds, and that is of the right kind.
  const std::vector<TypeMember>& membersOf(Type type) const { return entries[type.entry()].members; }
  Type keyOf(Type map) const { return membersOf(map)[0].type; }
  Type valueOf(Type map) const { return membersOf(map)[1].type; }
  Type resultOf(Type function) const { return membersOf(function)[0].type; }

  /// A vector has fields too: `x`, `y` and `z`. Any type but a struct or a vector has none.
  PXD_API std::uint32_t fieldCount(Type type) const;
  Type fieldType(Type type, std::uint32_t field) const {
    return type.isVector() ? Type::real : membersOf(type)[field].type;
  }
  PXD_API std::string_view fieldName(Type type, std::uint32_t field) const;
  PXD_API std::optional<std::uint32_t> findField(Type type, std::string_view name) const;

  /// As scripts spell it, `Item[]`, and with its article, `an Item[]`.
  PXD_API std::string toString(Type type) const;
  PXD_API std::string describe(Type type) const;
  /// The name that the entry of a map or a function type must have.
  PXD_API std::string spell(const TypeEntry& entry) const;
};

/// Whether each type of this kind has an entry in its module's table.
constexpr bool isDeclared(TypeKind kind) { return kind != TypeKind::list && info(kind).keyword.empty(); }

/// Whether two types of verified tables are spelled alike, and each name in them stands for the same kind of type.
/// Their structs may have other fields, and their enums other members. A bool and an enum count as ints.
PXD_API bool isAlike(const TypeTable& oneTable, Type one, const TypeTable& otherTable, Type other);

/// Knows which types of one verified table are laid out just like one of another, so that a value of the one is a value
/// of the other. They have the same name, and the same fields in the same order, all the way down. Enums count as ints.
class TypeMatch {
public:
  PXD_API TypeMatch(const TypeTable& from, const TypeTable& to);

  bool isSame(Type from, Type to) const {
    if (!from.needsTable()) return from.erased() == to.erased();
    return to.needsTable() && from.depth() == to.depth() && partners_[from.entry()] == to.entry();
  }

private:
  std::vector<std::uint32_t> partners_; ///< By entry.
};

/// A type that comes from another module has that module's name before its own, as in `base.Item`, if the plain name is
/// taken. This drops each such prefix from the name of a type.
PXD_API std::string withoutModules(std::string_view name);

} // namespace pxd
