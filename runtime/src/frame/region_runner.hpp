#pragma once

// An interpreter stops at each opcode that opens or closes a region. This part runs one instance on through those that
// concern nobody else: atomic regions, and the cleanups of regions that are left in the ordinary way.
//
// Both run on a *loan*, outside the instance's budget, and become a debt if that has no room for them. They run in
// slices, between which their tolls are counted too, so `Limits::turnOpcodes` bounds the real work of a turn.

#include "interpret/interpreter.hpp"

namespace pxd::detail {

/// More opcodes than any frame can run, and far from overflow.
inline constexpr std::int64_t noBudget = INT64_MAX / 4;

inline std::int64_t turnOpcodesOf(const Limits& limits) {
  return limits.turnOpcodes == unlimited ? noBudget : limits.turnOpcodes;
}

/// What a script and all its branches may still take in one turn, in opcodes and tolls.
struct Room {
  std::int64_t left = 0;
  bool mayOverdraw = true; ///< Once, for an atomic region that others would otherwise keep from ever beginning.
};

/// What one instance may still run.
struct Allowance {
  std::int64_t budget = 0;
  std::int64_t loan = 0;
  std::int64_t assured = 0;    ///< So much of the budget does not depend on the room.
  std::int64_t atomicLeft = 0; ///< In opcodes and tolls, while it is in an atomic region or a cleanup.
  std::int64_t counted = 0;    ///< The opcodes that it has run, but for those that have become a negative carry.
  bool endsWithRoom = false;
};

/// Does the opcode at which the turn's instance stands, if that is one for an atomic region, a cleanup or a block.
/// Otherwise it gives `Exit::region`.
Exit stepInRegion(Turn& turn);

class RegionRunner {
public:
  explicit RegionRunner(Interpreter& interpreter) : interpreter_(interpreter) {}

  /// Goes on from `exit`, which is `none` at first. It gives `Exit::region` for an opcode about branches or listeners.
  /// The instance is left with no opcodes that are paid for and have not run.
  Exit run(Turn& turn, Allowance& allowance, Room& room, Exit exit);
  /// Runs the cleanup at `handler`, after which the instance stands where it does now, or else has faulted. Gives its
  /// cost, which it takes from the pool as it goes, since it may set off others.
  std::int64_t runCleanup(Turn& turn, std::uint32_t handler, std::int64_t most, Room& pool);

private:
  Exit runSlice(Turn& turn, Allowance& allowance, Room& room);
  Exit runAtomically(Turn& turn, Allowance& allowance, Room& room);

  Interpreter& interpreter_;
};

} // namespace pxd::detail
