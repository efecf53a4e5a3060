#pragma once

// The guide gives a turn to a script that needs more than one run of an interpreter: one with branches, regions, a
// budget or a clock of its own. It keeps a stack of the strands that are still to run in this turn. At first those are
// the ones that were ready when the frame began, in the order of the source. A strand that starts branches puts them on
// top, and a branch that lets its parent go on puts that there. So starting and ending a branch cost no frame.
//
// Each strand has the script's budget. Together they share the room of `Limits::turnOpcodes`, in equal parts if that is
// not enough for all.

#include "frame/endings.hpp"

namespace pxd::detail {

/// What the guide works with.
struct GuideParts : EndingParts {
  const Counters& counters;
  Endings& endings;
};

class Guide : private GuideParts {
public:
  explicit Guide(const GuideParts& parts) : GuideParts(parts), runner_(parts.interpreter) {}

  /// What the frame gives each turn.
  struct Terms {
    std::int64_t budget;
    std::uint64_t auditSpan;
  };

  /// Whether anything of a guided script is to run in this frame.
  bool isDue(const Instance& script) const;
  /// Has the processor fetch what the turns of these scripts will read. Their branches lie anywhere in the store.
  void prefetch(const Instance* chunk, std::uint64_t bits) const;
  /// Gives it a whole turn. Says whether a budget has cut that short.
  bool giveTurn(Turn& turn, Instance& script, Terms terms);
  /// The same for a turn that began without the guide, and has come to `exit`.
  bool takeOver(Turn& turn, Position position, Terms terms, Exit exit);

private:
  class ScriptTurn;

  RegionRunner runner_;
  std::vector<Strand*> pending_;
};

} // namespace pxd::detail
