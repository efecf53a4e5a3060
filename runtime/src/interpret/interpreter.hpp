#pragma once

// There are two ways to run a script, called tiers. The reference interpreter runs the file's bytecode, one opcode at a
// time. It is slow and plain, and it defines what every opcode means. The fast path runs the ops that the translator
// made of that bytecode. Both give the same effects in the same frames, and lay out the stack alike, so an instance can
// pass from one to the other at the start of any segment.
//
// The reference interpreter also runs whatever needs each single opcode: a trace, a debugger, and code that a reload
// has replaced.

#include "code/stacks.hpp"
#include "host/observers.hpp"
#include "interpret/surroundings.hpp"

namespace pxd::detail {

class Interpreter {
public:
  Interpreter(Turns& turns, const Stacks& stacks, Logger& log, const Observers& observers, Surroundings surroundings)
      : turns_(turns), stacks_(stacks), log_(log), observers_(observers), around_(surroundings) {}

  void setTier(Tier tier) { tier_ = tier; }
  /// What `delta_time` gives.
  void setFrameSeconds(double seconds) { frameSeconds_ = seconds; }
  bool usesFastPath() const { return tier_ == Tier::fast && !log_.wants(LogLevel::trace) && !observers_.wantOpcodes(); }

  /// Runs the turn in whichever tier the settings and the instance call for.
  Exit runTurn(Turn& turn);

  /// Runs the turn's instance on the fast path until it suspends, ends, or the next segment does not fit the budget.
  /// The instance must stand at a segment. If it only stays ready, those of the turn's batch follow it; the exit is
  /// that of the last, which is then the turn's instance, or `none` if nothing is left to do for that one.
  Exit runFast(Turn& turn);

  /// The reference interpreter: runs the one opcode at which the turn's instance stands, which must be exact.
  /// It leaves the budget to its caller.
  Exit runOpcode(Turn& turn);

  /// Returns from each routine at whose end the instance stands. Says whether that finished it.
  bool leaveEnds(Turn& turn);

  /// Runs the opcodes that the instance has paid for in advance. Nobody can observe those, and afterwards it is just as
  /// the reference interpreter would have left it.
  void makeExact(Instance& instance);

  const Surroundings& surroundings() const { return around_; }

private:
  class OpcodeRun;

  Exit runReference(Turn& turn, bool untilSegment);
  Exit runAndLogOpcode(Turn& turn);
  bool announceOpcode(Turn& turn);
  PXD_COLD void announceCharge(Turn& turn);

  Turns& turns_;
  const Stacks& stacks_;
  Logger& log_;
  const Observers& observers_;
  Surroundings around_;
  Tier tier_ = Tier::fast;
  double frameSeconds_ = 0;

  // Scratch space for single opcodes, kept so that they do not allocate.
  std::vector<TextPart> textParts_;
  std::vector<EventArgument> eventArguments_;
  std::vector<PlaceOperand> placeOperands_;
  PlaceSite placeSite_;
};

/// For both tiers.
Cell randomInt(Turn& turn, Counters& counters, std::int64_t low, std::int64_t high);

} // namespace pxd::detail
