#pragma once

// A fault ends one instance, and tells where it stood. It is described before the instance's stack is taken apart, and
// only for those who will hear of it, since scripts can fault by the million.

#include "code/stacks.hpp"
#include "host/logger.hpp"
#include "host/observers.hpp"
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

/// Tells the observers and the log of a fault at once, and the engine's handler when the script is gone.
class FaultReports {
public:
  FaultReports(Turns& turns, const Stacks& stacks, const Observers& observers, Logger& log)
      : turns_(turns), stacks_(stacks), observers_(observers), log_(log) {}

  void setHandler(std::function<void(const Fault&)> handler) { handler_.set(std::move(handler)); }
  /// Without a frame budget, nothing reads the tolls.
  void beginFrame(bool hasFrameBudget) {
    tolls_.beginFrame();
    countsTolls_ = hasFrameBudget;
  }
  /// Gives the toll.
  std::uint64_t report(Turn& turn);
  void tellHandler() {
    if (waiting_ > 0 && !isTelling_) tellAll();
  }

private:
  void tellAll();

  Turns& turns_;
  const Stacks& stacks_;
  const Observers& observers_;
  Logger& log_;
  Callback<const Fault&> handler_;
  FaultTolls tolls_;
  bool countsTolls_ = false;
  std::deque<Fault> faults_; ///< Those beyond `waiting_` are kept so that the next need not allocate.
  std::size_t waiting_ = 0;
  bool isTelling_ = false;
};

/// For a turn that cannot suspend, and has come to this exit all the same. Does nothing for one that is no suspension.
void refuseSuspension(Turn& turn, Exit exit);

} // namespace pxd::detail
