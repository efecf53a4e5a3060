#pragma once

// An instance is one run of a program. These are copies of what instances are doing and where they stand, for tools and
// for the report of a fault.

#include <pxd/instance_state.hpp>
#include <pxd/value.hpp>
#include <pxd/verifier.hpp>

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pxd {

PXD_API std::string_view toString(InstanceState state);

struct StackFrame {
  std::string routine;
  std::uint32_t offset = 0; ///< Into the module's code.
  std::string file;         ///< The source; without a line table, the binary.
  std::uint32_t line = 0;   ///< 0 without a line table.
};

/// `open (door.prg:12)`, or `open (door.cde, code offset 40)`.
PXD_API std::string toString(const StackFrame& frame);

struct InstanceInfo {
  InstanceHandle handle;
  std::string module;
  std::string program;
  InstanceState state = InstanceState::ended;
  std::optional<std::chrono::microseconds> wakeTime; ///< Game time, for one that is sleeping and not paused.
  std::string event;                                 ///< For one that is waiting or listening.
  std::uint64_t opcodes = 0;                         ///< In all the turns that it has finished.
  std::vector<StackFrame> callStack;                 ///< Innermost first.
  Entity owner = {};
  InstanceHandle parent = {};                ///< Null unless this is a branch.
  std::vector<InstanceHandle> branches = {}; ///< In the order in which they run.
  double timeScale = 1;                      ///< That of its owner times that of its module.
  bool wasCutShort = false;                  ///< Its last turn ended on its budget.
};

/// Picks a page of a manager's instances.
struct InstanceQuery {
  InstanceHandle from = {};      ///< Leaves out those that were started before this one.
  std::string_view program = {}; ///< Unless empty, leaves out those of other programs.
  std::size_t count = SIZE_MAX;
  std::size_t levels = SIZE_MAX; ///< Of each call stack, from the innermost.
  bool withBranches = false;     ///< Each instance is followed by its branches, each of those by its own, and so on.
};

struct NamedValue {
  std::string name; ///< Of a variable that has none: `slot 2`.
  Value value;
};

/// The types of one level of a call stack, as its code declares them. That may be code which a reload has replaced.
struct LevelTypes {
  VerifiedModule module;       ///< Its table names them.
  std::vector<Type> variables; ///< These two are in the order of `ScriptManager::variables` and `operands`.
  std::vector<Type> operands;
};

/// A name of more than 1,024 bytes, of a program, a function or a file, is cut short in the middle.
struct Fault {
  InstanceHandle instance;
  std::string program;
  std::string message;
  std::vector<StackFrame> callStack; ///< Innermost first. Of a deep one, only the two ends.
  std::size_t omittedFrames = 0;     ///< How many are left out of the middle.
  bool isRepeat = false;             ///< Its program or module faults so often that the log only counts this one.
  std::string module = {};           ///< Of the program, whichever module's function it has faulted in.
};

/// The message and the call stack, on one line.
PXD_API std::string toString(const Fault& fault);

} // namespace pxd
