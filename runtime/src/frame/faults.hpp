#pragma once

// A fault ends one instance, and tells where it stood. It is described before the instance's stack is taken apart, and
// only for those who will hear of it, since scripts can fault by the million.

#include "code/stacks.hpp"
#include "host/observers.hpp"
#include "host/turn.hpp"
#include "support/name_map.hpp"

namespace pxd::detail {

// These are about the turn's instance, which has just faulted.

/// Fills all but `isRepeat`. It reuses the memory that `fault` has.
void describeFault(const Turn& turn, const Stacks& stacks, Fault& fault);
/// The message and the call stack on one line, with long names cut short.
std::string faultAsLine(const Turn& turn, const Stacks& stacks);
/// The observers hear of it, and can still inspect the instance.
void announceFault(Turn& turn, const Stacks& stacks, const Observers& observers);

/// Most of a fault's time goes into its line in the log. But a toll must not depend on what the log shows, since a save
/// does not keep its counts. So a fault pays for a line if it could get one, to judge by this frame alone.
class FaultTolls {
public:
  void beginFrame() {
    if (std::exchange(faults_, 0) > 0) byProgram_ = {};
  }
  std::uint64_t count(const Turn& turn, const Stacks& stacks);

private:
  std::uint64_t faults_ = 0;
  NumberMap<std::uint32_t> byProgram_;
};

} // namespace pxd::detail
