#pragma once

// A patch may change the type of a stored value, or what its bits mean: an `int` becomes a `float`, an enum's members
// get other numbers, or a struct other fields. A conversion says how a value goes from the one type to the other, and
// keeps its meaning. Enums go by the names of their members, and structs by their own names and those of their fields.

#include <pxd/type_table.hpp>

#include <functional>
#include <map>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace pxd::detail {

/// The declaration of an enum, or of a list's innermost items if those are enums. Otherwise null.
inline const TypeEntry* enumOf(const TypeTable& table, Type type) {
  return type.needsTable() ? nullptr : table.entryOf(type);
}

/// A type together with its declaration, so that it has a meaning outside its own module.
struct DeclaredType {
  DeclaredType(const TypeTable& types, Type local) : type(local), entry(types.entryOf(local)), table(&types) {}
  /// For an enum.
  DeclaredType(const TypeEntry* declaration, Type local) : type(local), entry(declaration) {}

  DeclaredType member(std::size_t index) const { return {*table, entry->members[index].type}; }

  Type type;
  const TypeEntry* entry; ///< Of the type, or of a list's innermost items.
  const TypeTable* table = nullptr;
};

/// What becomes of each number of one enum in another.
struct Renumbering {
  struct Outcome {
    std::int32_t value;
    const TypeMember* member; ///< The one that decides.
    bool isGone = false;
    const TypeMember* rival = nullptr; ///< Another that had the same number, and now has a different one.
  };

  const TypeEntry* from;
  const TypeEntry* to;
  bool isForOldCode;                                       ///< It leads back, from the newer enum to the older.
  std::unordered_map<std::int32_t, Outcome> outcomes = {}; ///< By old number.
  bool keepsNumbers = true;                                ///< Every member is still there, with its number.
};

struct Reshaping;

struct Conversion {
  Type from;
  Type to;
  const Renumbering* renumbering = nullptr; ///< Null unless both are enums, and some number changes.
  const Reshaping* reshaping = nullptr;     ///< Null unless both are structs, maps or function types.

  /// Whether a value of the one type is as it lies a value of the other, with the same meaning.
  bool keepsBits() const;
  /// Whether an enum in it, however deep, changes its numbers.
  bool renumbers() const;
  Conversion ofItems(unsigned levels) const {
    return {from.element(levels), to.element(levels), renumbering, reshaping};
  }
};

/// What becomes of the members of one struct, map or function type in another.
struct Reshaping {
  struct Part {
    std::optional<std::uint32_t> source; ///< Among the members of `from`. Without one, a field gets its first value.
    Conversion conversion;
  };

  DeclaredType from;
  DeclaredType to;
  bool isForOldCode;
  std::vector<Part> parts = {};            ///< By member of `to`.
  std::vector<std::uint32_t> dropped = {}; ///< The fields of `from` that go nowhere.
  std::vector<std::uint32_t> unnamed = {}; ///< Its members that are enums, and become plain numbers.
  bool keepsBits = true;
  bool renumbers = false;
};

inline bool Conversion::keepsBits() const {
  return reshaping != nullptr ? reshaping->keepsBits : from == to && renumbering == nullptr;
}
inline bool Conversion::renumbers() const {
  return reshaping != nullptr ? reshaping->renumbers : renumbering != nullptr;
}

/// Finds conversions. They are good as long as this object and the tables of both types live.
class Conversions {
public:
  /// Empty unless the second type can hold every value of the first. Of a struct, it need only have the name.
  std::optional<Conversion> widening(DeclaredType from, DeclaredType to);
  /// For two types of which the second is a widening of the first.
  Conversion between(DeclaredType from, DeclaredType to) { return find(from, to, Way::forward); }
  /// The other way, for a value that old code reads.
  Conversion backward(DeclaredType newer, DeclaredType older) { return find(newer, older, Way::backward); }

  /// For an event's value, which may come from another module, where a type's name can have a prefix. Empty unless the
  /// receiver's type is a widening of the value's or, if the receiver `isOlder`, the other way round.
  std::optional<Conversion> toReceiver(DeclaredType given, DeclaredType wanted, bool isOlder);

  /// Gives an enum of old code as the engine knows it now, or null.
  using PresentEnum = std::function<const TypeEntry*(const TypeEntry& old)>;
  /// These keep a type of old code as it lies, and change only the numbers of the enums in it.
  Conversion toEngine(DeclaredType old, const PresentEnum& present) { return find(old, old, Way::toEngine, present); }
  Conversion fromEngine(DeclaredType old, const PresentEnum& present) {
    return find(old, old, Way::fromEngine, present);
  }

private:
  enum class Way : std::uint8_t { forward, backward, toEngine, fromEngine, toNewerReceiver, toOlderReceiver };
  using Key = std::tuple<const TypeEntry*, const TypeEntry*, Way>;

  Conversion find(DeclaredType from, DeclaredType to, Way way, const PresentEnum& present = {});
  /// A new reshaping has no parts yet, and is put among the unfinished.
  Conversion begin(DeclaredType from, DeclaredType to, Way way, const PresentEnum& present);
  void findParts(Reshaping& reshaping, Way way, const PresentEnum& present);

  std::map<Key, Renumbering> renumberings_;
  std::map<Key, Reshaping> reshapings_;
  std::vector<Reshaping*> unfinished_;
};

} // namespace pxd::detail
