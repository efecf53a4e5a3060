#pragma once

// A patch may change the type of a stored value, or what its bits mean: an `int` becomes a `float`, or an enum's
// members get other numbers. A conversion carries a value from the one type to the other, and keeps its meaning. Enums
// go by the names of their members. Where a value cannot keep its meaning, the converter writes a note, so that nothing
// changes in silence.

#include "values/values.hpp"

#include <pxd/type_table.hpp>

#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

namespace pxd::detail {

/// A type together with its declaration, so that it has a meaning outside its own module.
struct DeclaredType {
  DeclaredType(const TypeTable& table, Type local) : type(local), entry(table.entryOf(local)) {}
  DeclaredType(const TypeEntry* declaration, Type local) : type(local), entry(declaration) {}

  Type type;
  const TypeEntry* entry; ///< Of an enum, or of a list's innermost items.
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

struct Conversion {
  Type from;
  Type to;
  const Renumbering* renumbering = nullptr; ///< Null unless both are enums, and some number changes.

  /// Whether a cell of the one type is as it stands a cell of the other, with the same meaning.
  bool keepsBits() const { return from == to && renumbering == nullptr; }
  Conversion ofItems(unsigned levels) const { return {from.element(levels), to.element(levels), renumbering}; }
};

/// Finds conversions. They are good as long as this object and the tables of both types live.
class Conversions {
public:
  /// Empty unless the second type can hold every value of the first.
  std::optional<Conversion> widening(DeclaredType from, DeclaredType to);
  /// For two types of which the second is a widening of the first.
  Conversion between(DeclaredType from, DeclaredType to) { return find(from, to, false); }
  /// The other way, for a value that old code reads.
  Conversion backward(DeclaredType newer, DeclaredType older) { return find(newer, older, true); }

private:
  Conversion find(DeclaredType from, DeclaredType to, bool isForOldCode);

  std::map<std::tuple<const TypeEntry*, const TypeEntry*, bool>, Renumbering> renumberings_;
};

/// Converts values. Lists that were one stay one, for as long as it lives.
class Converter {
public:
  /// With `replacesOriginals`, the heap is allowed each new list beyond its limit, since the old one is soon gone.
  explicit Converter(Heap& heap, bool replacesOriginals = false) : heap_(heap), replacesOriginals_(replacesOriginals) {}
  ~Converter();
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// `value` stays the caller's, and the result has a reference of its own. `subject` names the value in notes. Empty
  /// if there is no memory.
  std::optional<Cell> convert(Cell value, const Conversion& conversion, std::string_view subject);
  /// Sentences about the values that could not keep their meaning, each once.
  const std::set<std::string>& notes() const { return notes_; }
  std::set<std::string> takeNotes() { return std::exchange(notes_, {}); }
  /// What the heap has been allowed for new lists.
  std::uint64_t allowedBytes() const { return allowedBytes_; }

private:
  /// The bits of the first few values that need a note.
  using Misfits = std::set<std::uint64_t>;
  struct Converted {
    Conversion conversion;
    Cell list;
    Misfits misfits;
  };

  std::optional<Cell> convertAny(Cell value, const Conversion& conversion, Misfits& misfits);
  std::optional<Cell> convertList(Cell list, const Conversion& conversion, Misfits& misfits);

  Heap& heap_;
  bool replacesOriginals_;
  std::uint64_t allowedBytes_ = 0;
  std::unordered_multimap<std::uint64_t, Converted> lists_; ///< By address of the original. Both are retained.
  std::set<std::string> notes_;
};

} // namespace pxd::detail
