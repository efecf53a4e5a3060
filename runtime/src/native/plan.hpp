#pragma once

// How a module's ops become C++ functions.
//
// A unit is a routine, or a stretch of a long one, since compilers take more than twice the time for a function of
// twice the size. It can begin at each of its segments, and keeps its variables in the window as well as in locals. So
// it can stop anywhere at little cost.
//
// A small function that calls no host function and never waits is also written as a plain function, which the compiler
// can inline. That has only one way in, and its variables reach the window only if it has to stop. Its unit then goes
// on from there.

#include "code/image.hpp"

#include <map>

namespace pxd::detail::native {

struct UnitPlan {
  const Code* code;
  std::uint32_t firstOp;
  std::uint32_t endOp;
  std::size_t file = 0;
};

/// What holds for every call of a plain function that has no loop, and calls only such functions. Its callers test the
/// budget for it.
struct Bound {
  std::uint32_t cost;        ///< Of the longest way through it.
  std::uint32_t windowCells; ///< With those of its callees, if it is branchless and so does not test for them.
  bool isBranchless;
};

/// A loop that has no other inside it and never waits. It is written a second time, with one test of the budget for
/// each round, and no way in but its head. A compiler does far better with that than with a loop that can begin
/// anywhere.
struct QuickLoop {
  std::uint32_t endOp;
  std::uint32_t cost; ///< Of the longest round.
};

class Plan {
public:
  Plan(const Image& image, std::size_t files);

  const Image& image() const { return image_; }
  const std::vector<UnitPlan>& units() const { return units_; }
  std::uint32_t firstUnitOf(const Code& code) const { return firstUnits_[code.index]; }
  bool hasPlainForm(const Code& code) const { return isPlain_[code.index]; }
  const std::optional<Bound>& boundOf(const Code& code) const { return bounds_[code.index]; }
  /// By the op at their heads.
  std::map<std::uint32_t, QuickLoop> quickLoopsOf(const UnitPlan& unit) const;
  /// The most that can be paid from the segment at `first` on, until the code leaves those ops or jumps back. The
  /// functions that they call must have bounds.
  std::uint32_t longestCost(std::uint32_t first, std::uint32_t end) const;
  /// All the ops of a routine.
  UnitPlan wholeOf(const Code& code) const;

  /// The offset of the segment that begins at the op, if one does.
  std::optional<std::uint32_t> segmentAt(std::uint32_t op) const { return segments_[op]; }
  /// For an op that jumps.
  std::uint32_t targetOf(std::uint32_t op) const;
  /// The routine that the op calls directly, or null.
  const Code* calleeOf(std::uint32_t op) const;
  std::uint32_t indexOfGlobal(const Cell* cells) const { return globals_.at(cells); }

private:
  void cutIntoUnits(const Code& code);
  void findPlainFunctions();
  void findBounds();
  /// Whether the ops jump back only to `head`, need no window, and call only functions that have bounds.
  bool isStraight(std::uint32_t first, std::uint32_t end, std::optional<std::uint32_t> head) const;

  const Image& image_;
  std::vector<UnitPlan> units_;
  std::vector<std::uint32_t> firstUnits_;
  std::vector<bool> isPlain_;
  std::vector<std::optional<Bound>> bounds_;
  std::vector<std::optional<std::uint32_t>> segments_;
  std::map<const Cell*, std::uint32_t> globals_;
};

/// Whether the op's `c` is the distance of a jump.
constexpr bool jumps(OpKind kind) {
  return isJump(shapeOf(kind).opcode) || (kind >= OpKind::jump && kind <= OpKind::ifSameBits);
}

} // namespace pxd::detail::native
