#pragma once

// A frame moves game time on, wakes the sleepers that are due, and gives each ready instance one turn, in the order in
// which they were started. What is started or woken during a frame first runs in the next, so a frame always ends.
//
// An instance's turn is bounded by the opcode budget. With a frame budget too, no turn begins once that is used up,
// by opcodes, charges and tolls together. Those that are left out form the backlog, and go first in the next frame.

#include "frame/events.hpp"
#include "frame/guide.hpp"

namespace pxd::detail {

/// What a frame works with.
struct FrameParts {
  Turns& turns;
  Counters& counters;
  InstanceStore& store;
  Scheduler& scheduler;
  Library& library;
  const Stacks& stacks;
  Lifecycle& lifecycle;
  Events& events;
  FaultReports& faults;
  Endings& endings;
  Guide& guide;
  Interpreter& interpreter;
  const Observers& observers;
  Logger& log;
};

class FrameLoop {
public:
  explicit FrameLoop(const FrameParts& parts) : parts_(parts) {}

  /// Less than zero counts as zero.
  void run(double elapsedMicroseconds);

  std::uint32_t opcodeBudget() const { return opcodeBudget_; }
  void setOpcodeBudget(std::uint32_t opcodes) { opcodeBudget_ = opcodes; }
  std::uint64_t frameBudget() const { return frameBudget_; }
  void setFrameBudget(std::uint64_t opcodes) { frameBudget_ = opcodes; }

private:
  class Frame;

  FrameParts parts_;
  std::uint32_t opcodeBudget_ = 128;
  std::uint64_t frameBudget_ = unlimited;
};

} // namespace pxd::detail
