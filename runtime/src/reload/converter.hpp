#pragma once

// Carries values from one type to another, as a conversion says. Where a value cannot keep its meaning, it writes a
// note, so that nothing changes in silence.

#include "reload/conversion.hpp"
#include "values/records.hpp"

#include <set>

namespace pxd::detail {

/// Containers that were one stay one, for as long as it lives. Function values pass as they are.
class Converter {
public:
  /// With `replacesOriginals`, the heap is allowed each new container beyond its limit, since the old one is soon gone.
  /// Only what they grow by must fit.
  Converter(Heap& heap, const Limits& limits, bool replacesOriginals = false)
      : heap_(heap), limits_(limits), replacesOriginals_(replacesOriginals) {}
  ~Converter();
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// For a value of one cell, which stays the caller's. The result has a reference of its own. `target` has the type
  /// that it gets, and `subject` names it in notes. Empty at a limit, and then `problem` says which.
  std::optional<Cell> convert(Cell value, const Conversion& conversion, const ModuleTypes& target,
                              std::string_view subject);
  /// The same for a value of any width, which it writes to `out`.
  bool convert(const Cell* value, const Conversion& conversion, const ModuleTypes& target, std::string_view subject,
               Cell* out) {
    if (conversion.to.isVector()) {
      copyCells(value, conversion.to.width(), out);
      return true;
    }
    const std::optional<Cell> converted = convert(*value, conversion, target, subject);
    *out = converted.value_or(Cell{});
    return converted.has_value();
  }
  const std::string& problem() const { return problem_; }
  void clearProblem() { problem_.clear(); }
  /// Sentences about the values that could not keep their meaning, each once.
  const std::set<std::string>& notes() const { return notes_; }
  std::set<std::string> takeNotes() { return std::exchange(notes_, {}); }
  /// What the heap has been allowed for new containers.
  std::uint64_t allowedBytes() const { return allowedBytes_; }

private:
  /// What needs a note: a number, or else the members of a reshaping. Of those, `bits` is 1 for keys that have merged.
  struct Misfit {
    Conversion conversion;
    std::uint64_t bits = 0;

    bool operator<(const Misfit& other) const;
  };
  using Misfits = std::set<Misfit>;
  struct Converted {
    Conversion conversion;
    Cell container;
    Misfits misfits;
  };

  /// These give false at a limit. Whatever they have written is whole, for the caller to release.
  bool convertAny(const Cell* value, const Conversion& conversion, Misfits& misfits, Cell* out);
  bool convertShared(Cell value, const Conversion& conversion, Misfits& misfits, Cell& out);
  bool convertContainer(Cell value, const Conversion& conversion, Misfits& misfits, Cell& out);
  bool convertList(Cell list, const Conversion& conversion, Misfits& misfits, Cell& out);
  bool convertStruct(Cell record, const Conversion& conversion, Misfits& misfits, Cell& out);
  bool convertMap(Cell map, const Conversion& conversion, Misfits& misfits, Cell& out);
  bool giveFirstValue(const TypeMember& field, Cell* out);
  bool isWithinLimits(Cell container, Type type);
  /// Runs `work`, which gives a block that takes the place of one of `replacedBytes`, or null.
  template <class Work> bool allocate(std::uint64_t replacedBytes, bool grows, Work work);

  Heap& heap_;
  const Limits& limits_;
  bool replacesOriginals_;
  std::uint64_t allowedBytes_ = 0;
  const ModuleTypes* target_ = nullptr;
  std::unordered_multimap<std::uint64_t, Converted> shared_; ///< By address of the original. Both are retained.
  std::set<std::string> notes_;
  std::string problem_;
};

} // namespace pxd::detail
