#pragma once

// There are three ways to run a script, called tiers. The reference interpreter runs the file's bytecode, one opcode at
// a time. It is slow and plain, and it defines what every opcode means. The fast path runs the ops that the translator
// made of that bytecode. Native code is those ops as C++. All give the same effects in the same frames, and lay out the
// stack alike, so an instance can pass from one to another at the start of any segment.
//
// The reference interpreter also runs whatever needs each single opcode: a trace, a debugger, and code that a reload
// has replaced.

#include "code/stacks.hpp"
#include "host/observers.hpp"
#include "interpret/cursor.hpp"
#include "interpret/surroundings.hpp"
#include "native/native_images.hpp"

namespace pxd::detail {

class Interpreter {
public:
  struct Services : NativeServices {
    const Surroundings* around;
  };

  Interpreter(Turns& turns, const Limits& limits, const Stacks& stacks, NativeImages& natives, Logger& log,
              const Observers& observers, Surroundings surroundings)
      : turns_(turns), stacks_(stacks), natives_(natives), log_(log), observers_(observers), around_(surroundings),
        services_(makeServices(limits)) {}

  void setTier(Tier tier) { tier_ = tier; }
  /// What `delta_time` gives.
  void setFrameSeconds(double seconds) { frameSeconds_ = seconds; }
  bool usesFastPath() const {
    return tier_ != Tier::reference && !log_.wants(LogLevel::trace) && !observers_.wantOpcodes();
  }
  bool wantsNativeCode() const { return tier_ == Tier::native; }

  /// Runs the turn in whichever tier the settings and the instance call for.
  Exit runTurn(Turn& turn);

  /// Runs the turn's instance as native code or on the fast path until it suspends, ends, or the next segment does not
  /// fit the budget. The instance must stand at a segment. If it only stays ready, those of the turn's batch follow it;
  /// the exit is that of the last, which is then the turn's instance, or `none` if nothing is left to do for that one.
  Exit runOps(Turn& turn) { return isForNativeCode(*turn.instance->op) ? runNative(turn) : runFast(turn); }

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

  bool isForNativeCode(const Op& op) const { return op.isNative && wantsNativeCode(); }
  Exit runFast(Turn& turn);
  Exit runNative(Turn& turn);
  /// Runs native code from a segment that is not yet paid for.
  Next runUnit(Turn& turn, fast::Cursor& at);
  /// Deals with any `next` from `attend` to `delegate`. With `none`, the cursor stands at a segment that is not yet
  /// paid for.
  Exit attendTo(Turn& turn, fast::Cursor& at, Next next);
  Services makeServices(const Limits& limits) const;

  Exit runReference(Turn& turn, bool untilSegment);
  Exit runAndLogOpcode(Turn& turn);
  bool announceOpcode(Turn& turn);
  PXD_COLD void announceCharge(Turn& turn);

  Turns& turns_;
  const Stacks& stacks_;
  NativeImages& natives_;
  Logger& log_;
  const Observers& observers_;
  Surroundings around_;
  Services services_;
  Tier tier_ = Tier::native;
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
