#pragma once

// What the fast path and native code both know of a turn. It is in a public header only because native code is compiled
// into the game. A change here, or in the headers that this includes, needs a new PXD_NATIVE_VERSION.

#include <pxd/detail/instance.hpp>

#if defined(__GNUC__)
#define PXD_RARELY(condition) __builtin_expect(static_cast<bool>(condition), 0)
#else
#define PXD_RARELY(condition) (condition)
#endif

namespace pxd::detail {

enum class OpKind : std::uint16_t;
struct Turn;
struct TurnState;

/// One instruction of the register machine into which bytecode is translated.
struct Op {
  OpKind kind = {};
  /// At the start of a segment: the file's opcodes from here up to and including the one that ends it.
  std::uint8_t cost = 0;
  bool isNative = false; ///< A segment begins here, and native code can take it.
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0; ///< A jump's distance is signed, and in bytes.
  Cell k = {};
};

/// What is to happen after an op.
enum class Next : std::uint8_t {
  onward,      ///< The cursor stands at an op that is paid for.
  jumped,      ///< The same after a branch that was taken. Its own dispatch lets the processor predict it apart.
  outOfBudget, ///< It stands at a segment whose cost has taken the budget below zero.
  sleep,
  attend, ///< It stands at a segment that is not yet paid for, and the turn has been charged or aborted.
  badIndex,
  divisionByZero,
  slowCall,
  slowCallValue,
  slowPlace,
  end,
  wait,
  delegate,
  // Only native code gives these.
  segment,    ///< The cursor stands at a segment that is not yet paid for.
  interpret,  ///< It stands at an op that is paid for, and that has met a case which native code leaves out.
  turnClosed, ///< The instance stays ready, and its opcodes are counted.
};

/// The ready instances among 64 neighbours, which a tier goes through without returning for each.
struct Batch {
  Instance* chunk = nullptr;
  std::uint64_t pending = 0; ///< One bit for each that has not had its turn.
  std::int64_t budget = 0;   ///< Of each.
  /// A tier ends a turn by itself only if the instance's count of opcodes passes no multiple of this. 0 for never.
  std::uint64_t auditSpan = 0;
};

/// A host function, as native code calls it.
struct HostEntry {
  Cell (*thunk)(void* callable, Turn& turn, const Cell* window, const std::uint32_t* cells) = nullptr;
  void* callable = nullptr;
};

/// A stretch of one routine, as native code. It begins at the op of that number, whose segment is not yet paid for.
/// If the routine returns, it gives what is left of the budget. Otherwise it gives -1, and has filled
/// `TurnState::halt`.
using NativeUnit = std::int64_t (*)(TurnState& turn, Cell* window, std::int64_t budget, std::uint32_t op);

/// What native code has of its module in one manager.
struct NativeTables {
  const Op* ops;
  Cell* const* globals;
  const HostEntry* const* hosts;
  const NativeUnit* units;
};

/// What native code has of the runtime. It names no symbol of that, so it can be loaded as a shared library.
struct NativeServices {
  /// By the kind of an op: does its work on the window, and gives the next op. After null, `halt` says what is left.
  const Op* (*const* steps)(TurnState& turn, const Op* op, Cell* window);
  void (*destroy)(TurnState& turn, std::uint64_t counted, std::uint32_t type);
  /// These take a call of a host function that stands before the instance's op. The first is for `catch (...)`.
  void (*failWithException)(TurnState& turn);
  Cell (*callGuarded)(TurnState& turn);
  double (*sine)(double);
  double (*cosine)(double);
  double (*arcTangent)(double, double);
  double (*remainder)(double, double);
  const std::uint32_t* listLength; ///< These two are limits.
  const std::uint64_t* instanceMemory;
};

struct TurnState {
  Instance* instance = nullptr;
  std::int64_t budget = 0; ///< What is left.
  Batch batch;
  std::uint64_t toll = 0; ///< Only the last opcode of a segment may add to it, or the tiers would differ.
  bool attention = false; ///< The turn has been charged or aborted: the one thing that a tier tests after a call.

  // The rest is set only while native code runs.
  NativeTables tables;
  const NativeServices* services;
  Cell* callLimit; ///< A call whose window would end beyond this goes by way of the runtime.
  Cell link;       ///< Of the routine that has just returned.
  struct {
    Next next;
    const Op* op;
    Cell* window;
  } halt; ///< Why native code has stopped, and where.
};

/// Counts the opcodes of an instance that stays ready. False if the frame has to look at it instead.
inline bool closeTurn(TurnState& turn, Cell* window, std::int64_t unused, std::int64_t carry) {
  Instance& instance = *turn.instance;
  const std::uint64_t opcodes = instance.opcodes + static_cast<std::uint64_t>(turn.batch.budget - unused);
  if (PXD_RARELY((opcodes ^ instance.opcodes) >= turn.batch.auditSpan)) return false;
  instance.opcodes = opcodes;
  instance.carry = static_cast<std::int32_t>(carry);
  instance.window = window;
  return true;
}

/// The next of the batch, if it stands at a segment and needs nothing of the frame.
inline Instance* nextInBatch(const Batch& batch) {
  if (batch.pending == 0) return nullptr;
#if defined(__GNUC__)
  Instance& neighbour = batch.chunk[__builtin_ctzll(batch.pending)];
#else
  unsigned first = 0;
  while ((batch.pending >> first & 1) == 0) ++first;
  Instance& neighbour = batch.chunk[first];
#endif
  return PXD_RARELY(neighbour.state != InstanceState::ready || neighbour.exact || neighbour.isGuided) ? nullptr
                                                                                                      : &neighbour;
}

/// Makes it that one's turn, and gives its budget.
inline std::int64_t beginNextTurn(TurnState& turn, Instance& neighbour) {
  turn.batch.pending &= turn.batch.pending - 1;
  turn.instance = &neighbour;
  return turn.batch.budget + neighbour.carry;
}

/// Each call of native code by native code takes of the C++ stack, and at least one cell of the script's. So a bound on
/// those cells is one on the C++ stack.
inline void limitCalls(TurnState& turn, Cell* window, std::ptrdiff_t mostCells) {
  const std::ptrdiff_t room = turn.instance->stackLimit() - window;
  turn.callLimit = window + (room < mostCells ? room : mostCells);
}
inline constexpr std::ptrdiff_t nativeCallCells = 192;

} // namespace pxd::detail
