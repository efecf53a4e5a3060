#include <pxd/detail/stepping.hpp>

#include <utility>

namespace pxd::observe {

Step Step::pastOpcodes(std::uint64_t count) {
  Step step;
  step.opcodesLeft_ = count;
  return step;
}

Step Step::fromOpcode(Kind kind, const OpcodeEvent& event, std::size_t engineCalls) {
  Step step;
  step.kind_ = kind;
  step.instance_ = event.instance;
  step.engineCalls_ = engineCalls;
  step.height_ = event.height;
  return step;
}

Step Step::fromRest(Kind kind, InstanceHandle instance, InstanceState state) {
  Step step;
  step.kind_ = kind;
  step.instance_ = instance;
  // A ready instance is shown at the opcode that it runs next, and any other at the one that it is still in.
  step.isAtStart_ = state == InstanceState::ready;
  return step;
}

bool Step::arrivesAt(const OpcodeEvent& event, bool isSite) {
  if (!isByLines()) {
    if (opcodesLeft_ == 0) return true;
    --opcodesLeft_;
    return false;
  }
  if (!height_) height_ = event.height;
  if (std::exchange(isAtStart_, false)) return false;
  if (event.height < *height_) return true;
  return isSite && (kind_ == in || (kind_ == over && event.height == *height_));
}

} // namespace pxd::observe
