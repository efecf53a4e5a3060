#pragma once

// An instance is a running copy of a program. A game may have a million, most of them asleep, so one is 112 bytes of
// plain data, and a small stack lies inside it.
//
// Each call in progress is an activation, and has a window on the stack: its parameters, then in a function a link to
// the call site, then its other variables, then its operands. A callee's window begins at the caller's arguments, so
// passing them copies nothing.
//
// An instance is exact when it stands at an offset of the bytecode. Otherwise it stands at an op of the fast path's
// code, and may have paid for some opcodes there that it has not yet run.
//
// It is in a public header only because native code is compiled into the game.

#include <pxd/detail/cell.hpp>
#include <pxd/instance_state.hpp>

#include <cstddef>

namespace pxd::detail {

struct Code;
struct Op;

struct Instance {
  static constexpr std::size_t inlineCells = 7;

  /// Where it stands: with `exact`, at `pc` of `code`; otherwise at the segment that begins with `op`.
  union {
    const Op* op;
    const Code* code;
  };
  Cell* window; ///< Of the innermost activation.
  std::uint64_t id;
  std::uint64_t opcodes;
  /// What it is suspended on: the wake time, the event's name (a counted string), the task, or the ticket's serial.
  Cell key;
  std::uint32_t program;
  std::uint32_t pc;
  /// Above 0: opcodes of the segment at `op` that are paid for but have not run. Below 0: work still to pay for.
  std::int32_t carry;
  InstanceState state;
  bool exact;
  bool spilled;      ///< The stack is on the heap, and `cells` holds its two ends.
  bool outdated : 1; ///< An activation stands in code that a reload has replaced.
  bool queued : 1;   ///< It is ready, and waits in the backlog because a frame's budget left it out.
  bool hasStrand : 1;
  bool isGuided : 1; ///< Its turns need its strand: it has branches or is one, or has a budget, a debt or a time scale.
  bool isBranch : 1;
  Cell cells[inlineCells];

  Cell* stackBase() { return spilled ? cells[0].as<Cell>() : cells; }
  Cell* stackLimit() { return spilled ? cells[1].as<Cell>() : cells + inlineCells; }
  std::size_t stackCapacity() { return static_cast<std::size_t>(stackLimit() - stackBase()); }
  std::int64_t wakeTime() const { return static_cast<std::int64_t>(key.bits); }

  /// Makes it a new instance, whose variables are zero.
  void begin(const Op* entry, std::uint64_t number, std::uint32_t index) {
    op = entry;
    window = cells;
    id = number;
    opcodes = 0;
    key = {};
    program = index;
    pc = 0;
    carry = 0;
    state = InstanceState::ready;
    exact = spilled = false;
    outdated = queued = hasStrand = isGuided = isBranch = false;
    // Written so that compilers make no string instruction of it, which takes longer than all the rest.
    for (volatile Cell& cell : cells) cell.bits = 0;
  }

  /// No other key of a ready instance has this value.
  void markPreempted() { key = {UINT64_MAX}; }
  bool wasPreempted() const { return state == InstanceState::ready && key.bits == UINT64_MAX; }

  void standAt(const Code& routine, std::uint32_t offset) {
    code = &routine;
    pc = offset;
    exact = true;
  }
  void standAt(const Op* segment) {
    op = segment;
    exact = false;
  }

  /// Takes over `other`, stack and all.
  void moveFrom(const Instance& other) {
    *this = other;
    if (!spilled) window = cells + (other.window - other.cells);
  }
};

static_assert(sizeof(Instance) <= 112, "a sleeping instance and its timer must stay within 128 bytes");

} // namespace pxd::detail
