#pragma once

// An observer is told of frames, turns and, if it asks, each opcode. The debugger and the profiler are observers, and
// an engine can write its own.

#include <pxd/inspection.hpp>
#include <pxd/verifier.hpp>

namespace pxd {

/// The opcode that an instance is about to run.
struct OpcodeEvent {
  InstanceHandle instance; ///< Null in a function that the engine has called. In a branch, that branch's.
  const VerifiedModule& module;
  std::uint32_t routine; ///< Among the module's routines.
  std::uint32_t offset;  ///< Into its code.
  std::size_t height;    ///< Of the activation on its stack: greater in a callee, and the same again after its return.
};

/// Follows a manager's work, for a debugger or a profiler. It moves no effect to another frame, and a manager that has
/// none pays nothing. Its methods are callbacks, and may take as long as they like.
///
/// During `beforeOpcode` and `onFault`, the manager's methods that inspect take a null handle for the function that
/// the engine has called.
class Observer {
public:
  virtual ~Observer() = default;

  virtual void beginTurn(InstanceHandle /*instance*/, std::string_view /*module*/,
                         std::string_view /*program*/) noexcept {}
  /// With `preempted`, the turn ended on its budget.
  virtual void endTurn(InstanceHandle /*instance*/, std::uint64_t /*opcodes*/, bool /*preempted*/) noexcept {}
  /// The budget has cut short the turn of this instance or branch, just after its last opcode.
  virtual void onCutShort(InstanceHandle /*instance*/) noexcept {}
  /// Around a function that the engine calls, or that gives a global its first value. It may lie inside a turn.
  /// The cleanups of a script that is stopped outside any turn count as a call of `(defer)`.
  virtual void beginCall(std::string_view /*module*/, std::string_view /*function*/) noexcept {}
  virtual void endCall(std::uint64_t /*opcodes*/) noexcept {}
  /// The instance can still be inspected.
  virtual void onFault(const Fault& /*fault*/) noexcept {}

  /// Must not change while it is added. With true, scripts run on the reference interpreter.
  virtual bool wantsOpcodes() const noexcept { return false; }
  virtual void beforeOpcode(const OpcodeEvent& /*event*/) noexcept {}
  /// The opcode that has just run counts as so many more, for its large values or its host function.
  virtual void onCharge(std::uint64_t /*opcodes*/) noexcept {}
};

} // namespace pxd
