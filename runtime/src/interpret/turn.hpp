#pragma once

#include "memory/values.hpp"
#include "schedule/instance.hpp"

namespace pxd::detail {

struct Machine;

/// Why an interpreter gave control back. For a suspension, the instance's `key` says on what.
enum class Exit : std::uint8_t { none, preempted, sleep, park, wait, join, latent, ended, aborted };

/// The ready instances among 64 neighbours, which the fast path goes through without returning for each.
struct Batch {
  Instance* chunk = nullptr;
  std::uint64_t pending = 0; ///< One bit for each that has not had its turn.
  std::int64_t budget = 0;   ///< Of each.
  /// The fast path ends a turn by itself only if the instance's count of opcodes passes no multiple of this. 0 for
  /// never.
  std::uint64_t auditSpan = 0;
};

/// One instance's time in an interpreter.
///
/// An opcode that faults still has its effect on the stack, with zero for a result. So an aborted instance stands
/// after that opcode with a stack of the types that the verifier proved, and can be taken apart like any other.
struct Turn {
  /// Work on fewer bytes than this is an ordinary opcode. Beyond it, each `bytesPerOpcode` count as one more.
  static constexpr std::uint64_t freeBytes = 4096;
  static constexpr std::uint64_t bytesPerOpcode = 256;

  /// A turn is known to its machine for as long as it lives.
  explicit Turn(Machine& owner);
  ~Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  void abort() { aborted = attention = true; }
  /// The first fault stands, and one after a stop is dropped.
  PXD_COLD void fail(std::string_view message);
  PXD_COLD void failOutOfMemory() { fail(heap.explainFailure()); }
  /// Call inside `catch (...)`.
  PXD_COLD void failWithException(std::string_view function);

  void charge(std::uint64_t opcodes) {
    extra += static_cast<std::int64_t>(opcodes);
    attention = true;
  }
  void chargeBytes(std::uint64_t bytes) {
    if (bytes > freeBytes) charge((bytes - freeBytes) / bytesPerOpcode);
  }
  /// For clearing the variables of a new activation.
  void chargeFrame(std::uint32_t cells) { chargeBytes(std::uint64_t{cells} * sizeof(Cell)); }
  /// Gives what was charged since the last time.
  std::int64_t takeExtra() {
    attention = aborted;
    return std::exchange(extra, 0);
  }

  Machine& machine;
  Heap& heap;
  Turn* outer; ///< The turn whose host function called into a script.
  Instance* instance = nullptr;
  std::int64_t budget = 0; ///< What is left.
  Batch batch;
  std::int64_t extra = 0;
  bool attention = false; ///< `extra` or `aborted` is set: the one thing that the fast path tests after a call.
  bool aborted = false;
  bool betweenOpcodes = false; ///< These two are set while an observer is looking.
  bool hasFaulted = false;
  std::optional<std::string> fault;
  std::string_view function; ///< The one that the engine called, if this is no instance's turn.

  // While a latent function runs.
  const Extern* latent = nullptr;
  std::optional<Value> earlyResult;
};

} // namespace pxd::detail
