#include "frame/faults.hpp"

#include <pxd/detail/locations.hpp>

#include <fmt/core.h>

namespace pxd {
namespace detail {
namespace {

/// A fault keeps so many activations at each end of its call stack.
constexpr std::size_t keptAtEachEnd = 8;

Fault describeFault(const Turn& turn, const Stacks& stacks) {
  Fault fault{{turn.instance->id}, std::string(turn.program()), turn.fault.value_or(""), {}};
  const Activation innermost = stacks.innermost(*turn.instance);
  std::size_t depth = 1;
  for (Activation activation = innermost; moveToCaller(activation);) ++depth;
  fault.omittedFrames = depth - std::min(depth, 2 * keptAtEachEnd);
  Activation activation = innermost;
  for (std::size_t level = 0; level < depth; ++level, moveToCaller(activation)) {
    const bool kept = level < keptAtEachEnd || level >= keptAtEachEnd + fault.omittedFrames;
    if (kept) fault.callStack.push_back(describeActivation(activation, turn.aborted || level > 0));
  }
  return fault;
}

} // namespace

Fault announceFault(Turn& turn, const Stacks& stacks, const Observers& observers) {
  Fault fault = describeFault(turn, stacks);
  turn.hasFaulted = true;
  observers.tell([&](Observer& observer) { observer.onFault(fault); });
  turn.hasFaulted = false;
  return fault;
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
