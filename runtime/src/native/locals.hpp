#pragma once

// Generated code keeps cells in local variables, so that the compiler can put them in registers. This class writes the
// statements of one path through a segment, and knows for each cell whether a local holds it, and whether the window
// does too. A cell that only a local holds is dirty. Before anything else can look at the window, those are stored.
//
// Where segments meet, all paths must agree. There the locals hold just the cells that the segment wants, each in the
// local for its type. A segment learns what it wants by being written: a cell that is read before anything could have
// changed it is added, and the unit is written again until nothing more is.

#include "code/image.hpp"

#include <fmt/core.h>

#include <set>

namespace pxd::detail::native {

/// A C++ expression: a `double`, or else the bits of a cell.
struct Term {
  std::string text;
  bool isFloat = false;

  std::string asBits() const { return isFloat ? "bitsOf(" + text + ")" : text; }
  std::string asInt() const { return "intOf(" + asBits() + ")"; }
  std::string asFloat() const { return isFloat ? text : "floatOf(" + text + ")"; }
};

inline Term constantTerm(Cell value) { return {fmt::format("U64({}U)", value.bits)}; }

/// What all paths agree on at the start of a segment.
struct Meeting {
  Meeting(const Code& routine, StackId stack, bool isPlainFunction);

  bool isFloat(std::uint32_t cell) const;

  const Code* code;
  std::set<std::uint32_t> wanted;
  std::set<std::uint32_t> dirty;  ///< Some of those. Any other variable is stored as soon as it is written.
  std::set<std::uint32_t> floats; ///< Among the topmost operands.
  std::uint32_t end;              ///< The cell above the operands.
};

/// What the paths of one function have in common.
struct FunctionText {
  std::string body;
  std::set<std::string> locals;
  std::set<std::uint32_t> writtenVariables;
  bool wantsMore = false; ///< A segment has come to want another cell.
};

class Locals {
public:
  /// At the start of a segment.
  Locals(FunctionText& text, Meeting& meeting);
  /// On a way into the function, where the window has all.
  static Locals atEntry(FunctionText& text, Meeting& meeting);

  template <class... Args> void line(fmt::format_string<Args...> format, Args&&... arguments) {
    text_->body += "  " + fmt::format(format, std::forward<Args>(arguments)...) + '\n';
  }

  Term read(std::uint32_t cell, std::optional<bool> asFloat = {});
  std::string bits(std::uint32_t cell) { return read(cell).asBits(); }
  std::string integer(std::uint32_t cell) { return read(cell).asInt(); }
  std::string real(std::uint32_t cell) { return read(cell, true).asFloat(); }
  /// The length of the list in the cell or, `forWriting`, 0 if it is shared. For a variable's list that is kept in a
  /// local as a cell is, and so is worked out before a loop and not in each round.
  std::string lengthIn(std::uint32_t cell, bool forWriting = false);
  /// Call when the list in the cell has grown or gained a holder.
  void forgetLength(std::uint32_t cell);
  void write(std::uint32_t cell, const Term& value);
  /// To cells in a row. The values may read any of them.
  void write(std::uint32_t first, const std::vector<Term>& values);
  /// Says that a local has been given the cell, as a parameter is.
  std::string receive(std::uint32_t cell);

  /// Stores the dirty cells under `end`.
  void store(std::uint32_t end = UINT32_MAX);
  /// Says that the window has the cells from this one on, and no local does.
  void forget(std::uint32_t first = 0);
  /// Prepares for a jump to that segment.
  void meet(const Meeting& next);

private:
  struct Held {
    bool isFloat;
    bool isDirty;
  };

  Term readLength(std::uint32_t length);
  Term localOf(std::uint32_t cell, bool isFloat);

  FunctionText* text_;
  Meeting* start_;
  std::map<std::uint32_t, Held> held_;
  std::set<std::uint32_t> changedLists_;
  std::uint32_t unchangedBelow_ = UINT32_MAX; ///< Those that are not held are as they were at the segment's start.
};

} // namespace pxd::detail::native
