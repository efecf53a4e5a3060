#pragma once

// The one header of the C++ that pxd generates from scripts. An engine does not include it.
//
// That code keeps a routine's cells in local variables: `b5` has the bits of cell 5, `f5` has it as a float, and `n5`
// and `m5` have the length of its list. The functions here are its arithmetic, its ways into lists and structs, and its
// ways out to the runtime.

#include <pxd/detail/turn_state.hpp>
#include <pxd/export.h>

#include <cmath>

/// Code that was generated for another number compiles to nothing but a notice of that.
#define PXD_NATIVE_VERSION 1

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) ||                               \
    defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__) ||                   \
    defined(_M_FP_FAST) || defined(_M_FP_CONTRACT)
#error "pxd's native code needs exact floats: compile this file with -fno-fast-math, or /fp:precise"
#endif
#if defined(__GNUC__) && defined(__x86_64__) && !defined(__SSE2_MATH__)
#error "pxd's native code needs exact floats: compile this file with -mfpmath=sse"
#endif
// Clang does not say when it is allowed to reorder floats, but it can be forbidden.
#if defined(__clang__) && defined(__x86_64__)
#pragma float_control(precise, on)
#pragma clang fp contract(off)
#elif defined(__clang__)
#pragma clang fp reassociate(off)
#endif

namespace pxd::detail::native {

using U32 = std::uint32_t;
using U64 = std::uint64_t;
using I32 = std::int32_t;
using I64 = std::int64_t;

/// The units of a module that one file has.
struct Part {
  U32 version; ///< These two stay first in every version.
  const char* name;
  U64 key = 0; ///< Of the module's content and its ops.
  U32 firstUnit = 0;
  U32 unitCount = 0;
  const NativeUnit* units = nullptr;
  const U32* firstOps = nullptr; ///< Of each unit, and then the op after the last.
  /// The module itself, in the first part only. A module is compared with this, since a hash can be forged.
  const unsigned char* content = nullptr;
  std::size_t contentSize = 0;
};

PXD_API void addPart(const Part& part);
PXD_API void removePart(const Part& part);

/// Offers a part to every manager for as long as it lives.
class Registration {
public:
  explicit Registration(const Part& part) : part_(part) { addPart(part_); }
  ~Registration() { removePart(part_); }
  Registration(const Registration&) = delete;
  Registration& operator=(const Registration&) = delete;

private:
  Part part_;
};

/// As the op at which a unit begins: a call, whose variables are still to be cleared.
inline constexpr U32 called = UINT32_MAX;

// ---- Numbers

inline double floatOf(U64 bits) { return Cell{bits}.asFloat(); }
inline U64 bitsOf(double number) { return Cell::ofFloat(number).bits; }
inline I32 intOf(U64 bits) { return Cell{bits}.asInt(); }

/// Keeps the compiler from fusing this result with the next operation, whatever its flags are.
inline double rounded(double number) {
#if defined(__GNUC__) && (defined(__FMA__) || defined(__FMA4__) || defined(__AVX512F__))
  __asm__("" : "+x"(number));
#elif defined(__GNUC__) && defined(__aarch64__)
  __asm__("" : "+w"(number));
#elif defined(__GNUC__) && !defined(__x86_64__) && !defined(__wasm__)
  __asm__("" : "+m"(number));
#endif
  return number;
}

template <class T> bool equal(T a, T b) { return a == b; }
template <class T> bool less(T a, T b) { return a < b; }
template <class T> bool atMost(T a, T b) { return a <= b; }
template <class T> T least(T a, T b) { return b < a ? b : a; }
template <class T> T greatest(T a, T b) { return b > a ? b : a; }
inline U64 quotientOf(I32 a, I32 b) { return b == -1 ? 0U - static_cast<U32>(a) : static_cast<U32>(a / b); }
inline U64 remainderOf(I32 a, I32 b) { return b == -1 ? 0U : static_cast<U32>(a % b); }
inline U64 magnitudeOf(I32 a) { return a < 0 ? 0U - static_cast<U32>(a) : static_cast<U32>(a); }
inline U64 truncated(double number) {
  if (PXD_RARELY(!(number > -2147483649.0 && number < 2147483648.0)))
    return number > 0 ? 0x7FFFFFFFU : number < 0 ? 0x80000000U : 0U;
  return static_cast<U32>(static_cast<I32>(number));
}
/// Chooses with no branch. The mask has all bits or none.
inline U64 maskOf(bool condition) { return 0 - static_cast<U64>(condition); }
inline U64 choose(U64 mask, U64 ifSet, U64 ifClear) { return ifClear ^ ((ifSet ^ ifClear) & mask); }

// ---- Strings and containers

inline List* listOf(U64 bits) { return Cell{bits}.as<List>(); }
inline Cell* itemsOf(U64 list) { return listOf(list)->items(); }
inline constexpr std::size_t recordHeaderCells = 4;
inline Cell* fieldsOf(U64 record) { return Cell{record}.as<Cell>() + recordHeaderCells; }
inline U64 lengthOf(U64 counted) { return sizeOf(Cell{counted}); }
inline bool isShared(U64 counted) { return Cell{counted}.as<Counted>()->references != 1; }
/// How many items can be changed where they lie.
inline U64 ownLengthOf(U64 list) { return list == 0 || isShared(list) ? 0 : listOf(list)->size; }

inline U64 retained(U64 counted) {
  if (counted != 0) ++Cell{counted}.as<Counted>()->references;
  return counted;
}
inline void release(TurnState& turn, U64 counted, U32 type) {
  if (counted != 0 && PXD_RARELY(--Cell{counted}.as<Counted>()->references == 0))
    turn.services->destroy(turn, counted, type);
}

inline bool cannotPush(const TurnState& turn, U64 bits) {
  const List* list = listOf(bits);
  return list == nullptr || list->references != 1 || list->size >= list->capacity ||
         list->size >= *turn.services->listLength ||
         sizeof(List) + (U64{list->size} + 1) * sizeof(Cell) > *turn.services->instanceMemory;
}
inline void push(U64 list, U64 item) { itemsOf(list)[listOf(list)->size++].bits = item; }

/// For a list so short that looking at all of it is quicker than mispredicting where to stop, and costs no toll.
inline constexpr U64 longestSearch = 16;
inline U64 contains(U64 list, U64 item) {
  U64 found = 0;
  for (U64 at = lengthOf(list); at > 0; --at) found |= itemsOf(list)[at - 1].bits == item ? 1U : 0U;
  return found;
}

// ---- The runtime

inline I64 stop(TurnState& turn, Next next, U32 op, Cell* window, I64 budget) {
  turn.halt = {next, turn.tables.ops + op, window};
  turn.budget = budget;
  return -1;
}

inline const Op* step(TurnState& turn, U32 kind, U32 op, Cell* window) {
  return turn.services->steps[kind](turn, turn.tables.ops + op, window);
}

inline U64 callHost(TurnState& turn, [[maybe_unused]] U32 function, U32 op, Cell* window,
                    [[maybe_unused]] const U32* cells) {
  turn.instance->op = turn.tables.ops + op + 1;
  turn.instance->window = window;
#if defined(__cpp_exceptions) && !defined(__wasm__)
  const HostEntry& host = *turn.tables.hosts[function];
  try {
    return host.thunk(host.callable, reinterpret_cast<Turn&>(turn), window, cells).bits;
  } catch (...) {
    turn.services->failWithException(turn);
    return 0;
  }
#else
  return turn.services->callGuarded(turn).bits;
#endif
}

/// Goes on to the next instance of the batch, if that stands in the ops from `first` to before `end`.
inline bool passTurn(TurnState& turn, U32 first, U32 end, Cell*& window, I64& budget, U32& op) {
  Instance* neighbour = nextInBatch(turn.batch);
  if (neighbour == nullptr) return false;
  const std::uintptr_t offset =
      reinterpret_cast<std::uintptr_t>(neighbour->op) - reinterpret_cast<std::uintptr_t>(turn.tables.ops + first);
  if (PXD_RARELY(offset >= (end - first) * sizeof(Op) || neighbour->carry < 0)) return false;
  budget = beginNextTurn(turn, *neighbour);
  window = neighbour->window;
  op = first + static_cast<U32>(offset) / U32{sizeof(Op)};
  return true;
}

} // namespace pxd::detail::native
