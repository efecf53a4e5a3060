#pragma once

// A turn is the time in one frame during which one instance runs. It lasts until the instance suspends, ends, faults or
// uses up its budget of opcodes. A function that the engine calls has a turn too.
//
// Whatever an opcode or a host function does to its script goes through the turn: it can charge more opcodes, or fault.
// Neither unwinds anything. They set a flag, and the interpreter looks at that when the opcode is over. The turn also
// sums up the tolls, which nobody looks at until it is over.

#include "host/enums.hpp"
#include "schedule/program_table.hpp"
#include "schedule/strands.hpp"
#include "values/engine_values.hpp"
#include "values/kinds.hpp"
#include "values/prices.hpp"

#include <pxd/detail/turn_state.hpp>

namespace pxd::detail {

class Turns;

/// Why an interpreter gave control back. For a suspension, the instance's `key` says on what.
enum class Exit : std::uint8_t {
  none,
  preempted,
  sleep,
  park,
  wait,
  join,
  latent,
  ended,
  aborted,
  sleepUntil, ///< The key is a time on the instance's clock.
  listen,
  region, ///< The instance is exact, and stands at an opcode that opens or closes a region. That is paid for, and not
          ///< done.
};

/// An opcode that faults still has its effect on the stack, with zero for a result. So an aborted instance stands
/// after that opcode with a stack of the types that the verifier proved, and can be taken apart like any other.
struct Turn : TurnState {
  /// It is the innermost of `all` for as long as it lives.
  explicit Turn(Turns& all);
  ~Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  void abort() { aborted = attention = true; }
  /// The same, but a cleanup that is running gets to its end first.
  void stop() {
    isStopped = true;
    if (cleanups.empty()) abort();
  }
  /// The first fault stands, and one after a stop is dropped.
  PXD_COLD void fail(std::string_view message);
  /// Makes the turn ready for the next instance. The next message reuses this one's memory.
  void clearAbort() {
    if (fault) spareMessage = std::move(*fault);
    fault.reset();
    aborted = attention = isStopped = false;
    atomicDepth = 0;
    cleanups.clear();
  }
  PXD_COLD void failOutOfMemory() { fail(heap.explainFailure()); }
  bool canSuspend() const { return instance->id != 0 && atomicDepth == 0; }
  /// For a turn that cannot. `attempt` is such as `sleep`.
  PXD_COLD void failToSuspend(std::string_view attempt);
  /// Call inside `catch (...)`.
  PXD_COLD void failWithException(std::string_view function);

  void charge(std::uint64_t opcodes) {
    extra += static_cast<std::int64_t>(opcodes);
    attention = true;
  }
  /// These two give both the charge and the toll: for going over bytes in bulk, and for filling new memory.
  void chargeBytes(std::uint64_t bytes) {
    if (bytes <= tolls::scanning.free) return;
    toll += tolls::scanning(bytes);
    chargeBeyondFree(bytes);
  }
  void chargeCopy(std::uint64_t bytes) {
    if (bytes <= tolls::copying.free) return;
    toll += instance->id == 0 ? tolls::copyingInCall(bytes) : tolls::copying(bytes);
    chargeBeyondFree(bytes);
  }
  void chargeBeyondFree(std::uint64_t bytes) {
    if (bytes > freeBytes) charge((bytes - freeBytes) / bytesPerOpcode);
  }
  /// Takes the toll for what was freed or stopped. Only for an opcode after which both tiers look for a charge.
  void payForRelease(std::uint64_t releaseToll) {
    toll += releaseToll;
    if (releaseToll > freeRelease) charge((releaseToll - freeRelease) / releaseTollPerOpcode);
  }
  /// For clearing the variables of a new activation.
  void chargeWindow(std::uint32_t cells) { chargeBeyondFree(std::uint64_t{cells} * sizeof(Cell)); }
  /// Gives what was charged since the last time.
  std::int64_t takeExtra() {
    attention = aborted;
    return std::exchange(extra, 0);
  }

  /// The name of the instance's program, or of the function that the engine called.
  std::string_view program() const;
  std::string_view module() const;
  /// Of the script, also while one of its branches runs.
  InstanceHandle handle() const { return {strand != nullptr ? strand->root->instance->id : instance->id}; }
  bool runs(const Instance& script) const {
    return instance != nullptr && (strand != nullptr ? strand->root->instance : instance) == &script;
  }

  Turns& turns;
  Heap& heap;
  const Limits& limits;
  Turn* outer; ///< The turn whose host function called into a script.
  std::int64_t extra = 0;
  bool aborted = false;
  bool betweenOpcodes = false; ///< These two are set while an observer is looking.
  bool hasFaulted = false;
  std::optional<std::string> fault;
  std::string spareMessage;
  std::string_view function; ///< The one that the engine called, if this is no instance's turn.

  Strand* strand = nullptr;            ///< The instance's, if it is a branch or the turn is guided.
  std::uint32_t atomicDepth = 0;       ///< Atomic regions and cleanups that it is in.
  std::vector<std::uint32_t> cleanups; ///< For each that is running, the offset at which the code goes on after it.
  bool isStopped = false;
  bool skipsCleanups = false; ///< A reset has ended it.

  /// While a host function runs whose signature has a struct, a map or a function type.
  struct HostCall {
    const Extern* callee = nullptr;
    const ModuleTypes* types = nullptr;
  } hostCall;
  /// While any host function runs. A call that fills no `hostCall` has left the instance just after its op.
  const Extern& hostCallee() const;
  Cells wideResult{}; ///< Where a host function leaves a result that is a vector.

  // While a latent function runs.
  const Extern* latent = nullptr;
  std::optional<Value> earlyResult;
  bool isFailedElsewhere = false; ///< The fault is that of another branch, or of a listener.
};

/// The turns that are under way. There are several while a host function calls back into a script.
class Turns {
public:
  Turns(Heap& heap, const Limits& limits, const ProgramTable& programs, const EngineEnums& enums,
        const Strands& strands)
      : heap_(heap), limits_(limits), programs_(programs), enums_(enums), strands_(strands) {}

  const Strands& strands() const { return strands_; }

  /// For the checks of a host function's arguments.
  const EngineEnums& enums() const { return enums_; }

  /// True wherever a callback of the engine's may be running.
  bool isBusy() const { return innermost_ != nullptr; }
  Turn* innermost() const { return innermost_; }
  /// Null if the instance is not having its turn.
  Turn* turnOf(const Instance& instance) const;
  /// Whether a turn runs the script or one of its branches.
  bool isRunning(const Instance& script) const;

  /// For code or a callable that is dropped while it may be running.
  void keepUntilIdle(std::shared_ptr<void> dropped) { dropped_.push_back(std::move(dropped)); }
  void freeDropped() {
    if (!dropped_.empty()) std::exchange(dropped_, {}).clear();
  }

private:
  friend struct Turn;

  Heap& heap_;
  const Limits& limits_;
  const ProgramTable& programs_;
  const EngineEnums& enums_;
  const Strands& strands_;
  Turn* innermost_ = nullptr;
  std::vector<std::shared_ptr<void>> dropped_;
};

/// Gives up a reference, and pays for the containers that this frees.
PXD_INLINE void release(Turn& turn, Cell cell, Type type) {
  if (type.isCounted() && cell.bits != 0 && --cell.as<Counted>()->references == 0)
    turn.toll += destroy(turn.heap, cell, type);
}

/// Pays for a counted value that is turned into a `Value`, or made from one.
inline void chargeValue(Turn& turn, Cell cell, Type type) {
  turn.chargeBytes(weightOf(cell, type));
  if (type.isContainer()) turn.toll += tolls::converting(weightOf(cell, type));
}

/// A string for the caller to fill, with its size checked and charged. Null if it is empty, or after a fault.
PXD_INLINE Counted* beginString(Turn& turn, std::uint64_t size) {
  if (size == 0) return nullptr;
  if (size > turn.limits.stringLength) {
    turn.fail(*checkString(turn.limits, size));
    return nullptr;
  }
  turn.toll += tolls::string(size);
  turn.chargeCopy(size);
  Counted* string = allocateString(turn.heap, static_cast<std::uint32_t>(size));
  if (string == nullptr) turn.failOutOfMemory();
  return string;
}

inline Cell newString(Turn& turn, std::string_view text) {
  Counted* string = beginString(turn, text.size());
  if (string != nullptr) text.copy(bytesOf(string), text.size());
  return Cell::ofPointer(string);
}

} // namespace pxd::detail
