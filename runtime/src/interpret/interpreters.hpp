#pragma once

#include "interpret/turn.hpp"

namespace pxd::detail {

/// Runs the turn's instance on the fast path until it suspends, ends, or the next segment does not fit the budget.
/// The instance must stand at a segment. If it only stays ready, those of the turn's batch follow it; the exit is that
/// of the last, which is then the turn's instance, or `none` if nothing is left to do for that one.
Exit runFast(Turn& turn);

/// The reference interpreter: runs the one opcode at which the turn's instance stands, which must be exact.
/// It leaves the budget to its caller.
Exit runOpcode(Turn& turn);

/// Returns from each routine at whose end the instance stands. Says whether that finished it.
bool leaveEnds(Turn& turn);

/// Runs the turn in whichever interpreter the settings and the instance call for.
Exit runTurn(Turn& turn);

/// Makes the instance exact, and runs the opcodes that it has paid for. Nobody can observe those, and afterwards it
/// is just as the reference interpreter would have left it.
void settle(Machine& machine, Instance& instance);

} // namespace pxd::detail
