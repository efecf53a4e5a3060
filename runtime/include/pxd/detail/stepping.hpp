#pragma once

// A *step* lets the game run on a little, and stops it again. A tool makes a `Step` when its user asks for one, shows
// it the opcodes as an `Observer` sees them, and stops before the one at which the step has arrived.
//
// A step by opcodes just counts them, whichever instance runs them. A step by lines follows one instance, through as
// many frames as it takes. It compares the height of that instance's call stack with the height at which it began, to
// tell a callee from a caller.

#include <pxd/observer.hpp>

namespace pxd::observe {

class PXD_API Step {
public:
  enum Kind : std::uint8_t {
    byOpcodes,
    in,   ///< To the next line that runs, even in a callee.
    over, ///< To the next line of the same activation.
    out,  ///< To the caller. The other two by lines also end there, if their routine returns first.
  };

  /// To the next opcode.
  Step() = default;
  /// To the opcode that follows the next `count`.
  static Step pastOpcodes(std::uint64_t count);
  /// By lines, from the opcode before which the game has stopped. `engineCalls` is the number of functions that the
  /// engine has called and that have not yet returned. Each has a call stack of its own, and none has a handle.
  static Step fromOpcode(Kind kind, const OpcodeEvent& event, std::size_t engineCalls);
  /// By lines, for an instance that is not the one before whose opcode the game has stopped.
  static Step fromRest(Kind kind, InstanceHandle instance, InstanceState state);

  bool isByLines() const { return kind_ != byOpcodes; }
  InstanceHandle instance() const { return instance_; }
  std::size_t engineCalls() const { return engineCalls_; }

  /// Whether the opcode is one that the step is about. Only those may be shown to `arrivesAt`.
  bool follows(const OpcodeEvent& event, std::size_t engineCalls) const {
    return !isByLines() || (event.instance == instance_ && engineCalls == engineCalls_);
  }
  /// Whether the next opcode that it follows is the one at which the user sees the instance already.
  bool isAtStart() const { return isAtStart_; }
  /// Call it once for each opcode that it follows. `isSite` says that a line begins there, as a `CodeMap` knows.
  bool arrivesAt(const OpcodeEvent& event, bool isSite = false);

private:
  Kind kind_ = byOpcodes;
  std::uint64_t opcodesLeft_ = 0;
  InstanceHandle instance_;
  std::size_t engineCalls_ = 0;
  std::optional<std::size_t> height_; ///< For an instance at rest, it is known only once that runs.
  bool isAtStart_ = false;
};

} // namespace pxd::observe
