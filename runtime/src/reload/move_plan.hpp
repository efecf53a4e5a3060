#pragma once

// To move an activation into edited code, one must know where it goes on, and which of its old variables each new one
// takes its value from. That depends only on where it stands, so a plan is made once for each such location, and serves
// every instance there.

#include "reload/crossings.hpp"
#include "reload/first_values.hpp"

namespace pxd::detail {

/// How an activation came to stand where it does.
enum class Standing : std::uint8_t {
  unstarted,       ///< Its instance has not had a turn.
  calling,         ///< It waits for a function to return, which is in the newest code or moves there.
  callingOld,      ///< It waits for a function that stays in old code.
  awaiting,        ///< It waits for a latent function, whose result on its stack is still a blank.
  afterCrossing,   ///< The last opcode that it ran was a crossing, and has given its result.
  preempted,       ///< It may have come by a jump, even if a crossing stands just before it.
  beforeStatement, ///< It is about to run a statement at whose crossing it could not move, or of the same code.
};

/// How an activation moves from one location into the newest code, or why it cannot.
struct MovePlan {
  /// Where a cell of the edited routine gets its value.
  struct Source {
    std::uint32_t cell;
    Conversion conversion; ///< Its `to` is the cell's type.
    std::optional<std::uint32_t> oldCell = {};
    const Value* firstValue = nullptr; ///< It wins over the old cell. With neither, it has its type's first value.
    std::string_view name = {};
    bool isAwaited = false; ///< It stays zero, until a latent function answers.
    bool isClock = false;   ///< It gets the script's time, at which its `every` then begins.
  };

  const Code* code = nullptr; ///< Null if it stays.
  std::uint32_t pc = 0;
  std::vector<Source> sources = {}; ///< Of variables and of operands.
  std::uint32_t operands = 0;       ///< The cells on the stack afterwards.
  std::string reason = {};          ///< These two are as in `ReloadedPlace`.
  std::vector<std::string> lost = {};
  bool hasDoubt = false;      ///< `reason` says that the meaning of a value cannot be known.
  std::uint64_t compared = 0; ///< The variables that it takes to make this plan, when no other is known.
};

/// Makes the plans for one old routine, and remembers them.
class RoutinePlanner {
public:
  RoutinePlanner(VersionMap& versions, const Code& old, Turns& turns, Interpreter& interpreter);

  const MovePlan& plan(std::uint32_t pc, Standing standing);

private:
  /// All that is known of a routine that the newest version has too.
  struct Both {
    Both(VersionMap& versions, const Code& old, const Code& newest, Turns& turns, Interpreter& interpreter);

    const Code& edited;
    Scopes oldScopes;
    Scopes editedScopes;
    CrossingMatch crossings;
    FirstValues firstValues;
    bool touchesChangedEnum;
    std::vector<Variable> nameless; ///< The edited variables with no name that take their values from old ones.
    bool keepsNameless;             ///< The old routine has no others whose values can outlast a crossing.
  };

  MovePlan make(std::uint32_t pc, Standing standing);
  MovePlan keepRegions(MovePlan plan, std::uint32_t pc) const;
  MovePlan planUnstarted();
  MovePlan planBeforeStatement(std::uint32_t pc);
  /// Gives the reason if the operands cannot move.
  const char* planOperands(MovePlan& plan, std::uint32_t pc, Standing standing, bool isUnchanged) const;
  /// Where a variable of the edited routine is in the old one, which has one with that slot and a like type.
  MovePlan::Source sourceInSameSlot(Variable variable, std::uint32_t cell) const;
  MovePlan planVariables(MovePlan plan, std::uint32_t oldOffset, std::uint32_t editedOffset);

  VersionMap& versions_;
  const Code& old_;
  std::optional<Both> both_;
  std::map<std::pair<std::uint32_t, Standing>, MovePlan> plans_;
  std::uint64_t compared_ = 0; ///< The sum for all plans that have been asked for.
};

} // namespace pxd::detail
