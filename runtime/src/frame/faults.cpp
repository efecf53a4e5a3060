#include "frame/faults.hpp"

#include "support/short_name.hpp"

#include <pxd/detail/locations.hpp>

#include <fmt/core.h>

namespace pxd {
namespace detail {
namespace {

/// A fault keeps so many activations at each end of its call stack.
constexpr std::size_t keptAtEachEnd = 8;

/// Bytes of a name in a `Fault`. It is more than a message shows, since a tool may want to open the file.
constexpr std::size_t longestFaultName = 1024;

/// A program that faults over and over has the same names each time, and then this allocates nothing.
void setName(std::string& kept, std::string_view name, std::size_t longestName) {
  if (name.size() > longestName) {
    kept = shortName(name, longestName);
  } else if (kept != name) {
    kept = name;
  }
}

void setLevel(StackFrame& level, const Activation& activation, bool inOpcode, std::size_t longestName) {
  level.offset = offsetOf(activation, inOpcode);
  const observe::Location location = observe::locationOf(activation.code->image->module(), level.offset);
  level.line = location.line;
  setName(level.routine, activation.code->routine->name, longestName);
  setName(level.file, location.file, longestName);
}

void describeWithNames(const Turn& turn, const Stacks& stacks, std::size_t longestName, Fault& fault) {
  fault.instance = turn.handle();
  setName(fault.program, turn.program(), longestName);
  setName(fault.module, turn.module(), longestName);
  fault.message = *turn.fault;
  const Activation innermost = stacks.innermost(*turn.instance);
  std::size_t depth = 1;
  for (Activation activation = innermost; moveToCaller(activation);) ++depth;
  fault.omittedFrames = depth - std::min(depth, 2 * keptAtEachEnd);
  fault.callStack.resize(depth - fault.omittedFrames);
  auto next = fault.callStack.begin();
  Activation activation = innermost;
  for (std::size_t level = 0; level < depth; ++level, moveToCaller(activation)) {
    const bool kept = level < keptAtEachEnd || level >= keptAtEachEnd + fault.omittedFrames;
    if (kept) setLevel(*next++, activation, turn.aborted || level > 0, longestName);
  }
}

} // namespace

void describeFault(const Turn& turn, const Stacks& stacks, Fault& fault) {
  describeWithNames(turn, stacks, longestFaultName, fault);
}

std::string faultAsLine(const Turn& turn, const Stacks& stacks) {
  Fault fault;
  describeWithNames(turn, stacks, longestShownName, fault);
  return toString(fault);
}

void announceFault(Turn& turn, const Stacks& stacks, const Observers& observers) {
  if (observers.empty()) return;
  Fault fault;
  describeFault(turn, stacks, fault);
  turn.hasFaulted = true;
  observers.tell([&](Observer& observer) { observer.onFault(fault); });
  turn.hasFaulted = false;
}

std::uint64_t FaultTolls::count(const Turn& turn, const Stacks& stacks) {
  std::uint64_t levels = 1;
  Activation activation = stacks.innermost(*turn.instance);
  while (levels < 2 * keptAtEachEnd && moveToCaller(activation)) ++levels;
  const std::uint32_t earlier = byProgram_[turn.instance->program]++;
  const bool couldBeShown = turn.limits.logRepeats == unlimited || earlier <= turn.limits.logRepeats;
  const bool paysForLine = ++faults_ > tolls::freeFaultLines && couldBeShown;
  return tolls::fault + levels * tolls::faultLevel + tolls::walking(stacks.cellsOf(*turn.instance)) +
         (paysForLine ? tolls::faultLine + levels * tolls::faultLineLevel : 0);
}

std::uint64_t FaultReports::report(Turn& turn) {
  const std::uint64_t toll = countsTolls_ ? tolls_.count(turn, stacks_) : 0;
  announceFault(turn, stacks_, observers_);
  const bool isShown =
      log_.write(log_.headingOf(LogLevel::error, "fault", turn), [&] { return faultAsLine(turn, stacks_); });
  if (!handler_ || turn.instance->id == 0) return toll;
  Fault& fault = waiting_ < faults_.size() ? faults_[waiting_] : faults_.emplace_back();
  ++waiting_;
  fault.isRepeat = !isShown;
  describeFault(turn, stacks_, fault);
  return toll;
}

void FaultReports::tellAll() {
  const Turn busy(turns_);
  isTelling_ = true;
  for (std::size_t next = 0; next < waiting_; ++next) {
    try {
      handler_(faults_[next]);
    } catch (...) {
      log_.note(LogLevel::warning, "callback", "an onEnd or onFault handler threw an exception");
    }
  }
  isTelling_ = false;
  waiting_ = 0;
  faults_.resize(1);
}

void refuseSuspension(Turn& turn, Exit exit) {
  if (exit == Exit::wait) releaseString(turn.heap, std::exchange(turn.instance->key, {}));
  if (exit == Exit::sleep || exit == Exit::sleepUntil || exit == Exit::park) turn.failToSuspend("sleep");
  if (exit == Exit::wait || exit == Exit::listen) turn.failToSuspend("wait for an event");
  if (exit == Exit::join) turn.failToSuspend("join a task");
  if (exit == Exit::region) turn.failToSuspend("start a branch or listen for an event");
}

} // namespace detail

std::string toString(const StackFrame& frame) {
  if (frame.line != 0) return fmt::format("{} ({}:{})", frame.routine, frame.file, frame.line);
  return fmt::format("{} ({}, code offset {})", frame.routine, frame.file, frame.offset);
}

std::string toString(const Fault& fault) {
  std::string text = fault.message;
  const char* separator = "; ";
  for (const std::string& phrase : observe::describeCallStack(fault)) text += std::exchange(separator, ", ") + phrase;
  return text;
}

} // namespace pxd
