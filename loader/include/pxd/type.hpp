#pragma once

// Every value in a script has a type that is known before the script runs, so values carry no tag. A `Type` is a
// small number that stands for one: some kind of value, inside zero or more lists.
//
// What the code needs to know of a kind stands in its row of `kindTable`, and every stage asks that row. A type that a
// script declares, such as an enum, also has a name and members. Those stand in its module's `TypeTable`, and the
// `Type` holds the number of that entry.

#include <pxd/export.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pxd {

/// A `switch` over these has no `default`, so that the compiler finds each one that lacks a new kind.
enum class TypeKind : std::uint8_t {
  none,
  integer,
  boolean,
  string,
  real,
  entity,
  task,
  list,
  enumeration,
  vector2,
  vector3,
  structure,
  map,
  function
};

/// What each of a value's cells of 64 bits holds. This decides how it is copied, compared, hashed and saved.
enum class Storage : std::uint8_t {
  nothing,
  int32,
  float64,
  engineHandle, ///< A number of the engine's, which a save can translate.
  instanceId,   ///< A number that the manager has given out.
  text,         ///< The address of counted bytes.
  items,        ///< The address of counted values.
  fields,       ///< The address of a struct's counted fields.
  entries,      ///< The address of a map's counted keys and values.
  closure,      ///< The address of a function and the values that it has captured, which are counted.
};

struct KindInfo {
  TypeKind kind;
  std::string_view keyword; ///< Empty if scripts spell the type in another way.
  Storage storage;
  TypeKind erased;        ///< The kind that opcodes see in its place.
  char letter;            ///< In the opcode table's `pops` and `pushes`, or 0.
  bool isNumber;          ///< Arithmetic works on it.
  bool hasLiteral;        ///< A `Constant` can hold it, and it turns into text wherever text is needed.
  std::uint8_t width = 1; ///< How many cells a value takes.

  /// Whether a copy shares memory with the original, and so must be counted.
  constexpr bool isCounted() const { return storage >= Storage::text; }
  /// Whether two values are equal exactly if their bits are.
  constexpr bool comparesByBits() const { return !isCounted() && storage != Storage::float64; }
};

// clang-format off
inline constexpr KindInfo kindTable[] = {
//  kind                    keyword   storage                erased             letter number literal width
    {TypeKind::none,        "void",   Storage::nothing,      TypeKind::none,    0,     false, false},
    {TypeKind::integer,     "int",    Storage::int32,        TypeKind::integer, 'I',   true,  true},
    {TypeKind::boolean,     "bool",   Storage::int32,        TypeKind::integer, 0,     false, true},
    {TypeKind::string,      "string", Storage::text,         TypeKind::string,  'S',   false, true},
    {TypeKind::real,        "float",  Storage::float64,      TypeKind::real,    'F',   true,  true},
    {TypeKind::entity,      "entity", Storage::engineHandle, TypeKind::entity,  0,     false, false},
    {TypeKind::task,        "task",   Storage::instanceId,   TypeKind::task,    'T',   false, false},
    {TypeKind::list,        "",       Storage::items,        TypeKind::list,    0,     false, false},
    {TypeKind::enumeration, "",       Storage::int32,        TypeKind::integer, 0,     true,  true},
    {TypeKind::vector2,     "vec2",   Storage::float64,      TypeKind::vector2, 0,     false, false,  2},
    {TypeKind::vector3,     "vec3",   Storage::float64,      TypeKind::vector3, 0,     false, false,  3},
    {TypeKind::structure,   "",       Storage::fields,       TypeKind::structure, 0,   false, false},
    {TypeKind::map,         "",       Storage::entries,      TypeKind::map,     0,     false, false},
    {TypeKind::function,    "",       Storage::closure,      TypeKind::function, 0,    false, false},
};
// clang-format on

inline constexpr std::size_t kindCount = sizeof(kindTable) / sizeof(KindInfo);
constexpr const KindInfo& info(TypeKind kind) { return kindTable[static_cast<std::size_t>(kind)]; }

/// An enum is an `int` whose values have names. So it equals `int`, and has its `code` and `base`; `kind`, `id` and
/// `entry` tell them apart. A struct, a map or a function type equals only itself, and only within one module: between
/// two, ask a `TypeMatch`.
class Type {
public:
  enum Base : std::uint8_t { none, integer, boolean, string, real, entity, task };

  static constexpr unsigned maxDepth = 31;
  /// The most entries of a `TypeTable`.
  static constexpr std::uint32_t maxEntries = 1U << 20;

  constexpr Type() = default;
  constexpr Type(Base base, unsigned depth = 0) : id_(static_cast<std::uint8_t>(base + depth * 8)) {}
  /// `kind` must not be `list`. A kind that scripts declare also takes its `entry` in the module's `TypeTable`.
  static constexpr Type of(TypeKind kind, std::uint32_t entry = 0) {
    if (kind < TypeKind::list) return static_cast<Base>(kind);
    const TypeKind erased = pxd::info(kind).erased;
    const auto base = static_cast<std::uint32_t>(erased < TypeKind::list ? erased : TypeKind::list);
    return fromId(base | (static_cast<std::uint32_t>(kind) - noBase) << 8 | entry << 12);
  }

  /// The base in the low three bits, and the depth above them. It does not tell apart the kinds that have no `Base`.
  constexpr std::uint8_t code() const { return static_cast<std::uint8_t>(id_); }
  static constexpr Type fromCode(std::uint8_t code) { return fromId(code); }
  /// The number that files store. Above its code stand four bits for a kind that is no `Base`, and then the entry.
  constexpr std::uint32_t id() const { return id_; }
  static constexpr Type fromId(std::uint32_t id) {
    Type type;
    type.id_ = id;
    return type;
  }

  constexpr TypeKind kind() const { return isList() ? TypeKind::list : innermostKind(); }
  constexpr const KindInfo& info() const { return pxd::info(kind()); }
  constexpr std::uint32_t entry() const { return id_ >> 12; }

  constexpr Base base() const { return static_cast<Base>(id_ % 8); }
  /// How many lists lie around the innermost type: 2 for `int[][]`.
  constexpr unsigned depth() const { return code() / 8U; }
  constexpr bool isList() const { return depth() > 0; }
  constexpr Type innermost() const { return inLists(0); }
  constexpr Type element(unsigned levels = 1) const { return inLists(depth() - levels); }
  constexpr Type list(unsigned levels = 1) const { return inLists(depth() + levels); }

  /// False for `none` and for numbers that stand for no type.
  constexpr bool isValue() const { return innermostKind() != TypeKind::none; }
  /// Whether values of this type are reference-counted.
  constexpr bool isCounted() const { return isList() || pxd::info(innermostKind()).isCounted(); }
  /// Whether a value is counted, and holds other values. Who shares such a value decides what a change of it costs.
  constexpr bool isContainer() const { return isCounted() && *this != string; }
  constexpr bool isVector() const { return id_ == of(TypeKind::vector2).id_ || id_ == of(TypeKind::vector3).id_; }
  /// How many cells a value takes. `none` has none.
  constexpr std::uint32_t width() const {
    return id_ < 256                          ? (id_ != 0 ? 1 : 0)
           : id_ == of(TypeKind::vector3).id_ ? 3
           : id_ == of(TypeKind::vector2).id_ ? 2
                                              : 1;
  }
  /// Whether it is a struct, a map or a function type, or a list of them. Such a type means nothing without its table.
  constexpr bool needsTable() const { return innermostKind() >= TypeKind::structure; }
  /// The type as opcodes see it: a `bool` or an enum is an `int`.
  constexpr Type erased() const {
    const KindInfo& row = pxd::info(innermostKind());
    return row.erased == row.kind ? *this : of(row.erased).list(depth());
  }
  /// The type as engines see it, where it means the same in every module: an enum is an `int`.
  constexpr Type unnamed() const { return id_ % 8 == noBase ? *this : fromCode(code()); }

  friend constexpr bool operator==(Type left, Type right) { return left.unnamed().id_ == right.unnamed().id_; }
  friend constexpr bool operator!=(Type left, Type right) { return !(left == right); }

private:
  /// In the place of the base, for a kind that no `Base` stands for.
  static constexpr std::uint32_t noBase = 7;

  constexpr Type inLists(unsigned depth) const { return fromId((id_ & ~0xF8U) | (depth * 8 & 0xF8U)); }
  constexpr TypeKind innermostKind() const {
    const std::uint32_t further = id_ >> 8 & 15;
    const std::uint32_t kind = further == 0 ? id_ % 8 : noBase + further;
    return kind == noBase || kind >= kindCount ? TypeKind::none : static_cast<TypeKind>(kind);
  }

  std::uint32_t id_ = 0;
};

inline constexpr Type vec2Type = Type::of(TypeKind::vector2);
inline constexpr Type vec3Type = Type::of(TypeKind::vector3);
/// The most cells of one value.
inline constexpr std::uint32_t widestValue = 3;

/// As scripts spell it: `float[]`, and `void` for `none`. Only a `TypeTable` knows the declared types, so here an enum
/// is `int`, and the others are `struct`, `map` and `function`.
PXD_API std::string toString(Type type);
/// With its article, for messages: `an int`.
PXD_API std::string describe(Type type);
PXD_API std::optional<Type> parseType(std::string_view text);
/// The keywords of the types that values have, for messages: `int, bool, string`, and so on.
PXD_API std::string listTypeKeywords();

} // namespace pxd
