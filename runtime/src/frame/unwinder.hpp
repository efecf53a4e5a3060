#pragma once

// A script that is stopped or faults, and a branch that is cancelled, leave their regions from the innermost outwards.
// Each cleanup runs on the instance's own stack, and each region of branches first unwinds those, the latest first. It
// is one loop, so no tree is too deep for it.
//
// All that one stop sets off draws on one *pool* of opcodes, and each cleanup may take half of what is left. So an
// endless one cannot keep the others from running, and no number of them can hang a frame.

#include "frame/faults.hpp"
#include "frame/mailboxes.hpp"
#include "frame/region_runner.hpp"

namespace pxd::detail {

/// What unwinding works with.
struct UnwindingParts {
  Turns& turns;
  Scheduler& scheduler;
  Strands& strands;
  const Stacks& stacks;
  Lifecycle& lifecycle;
  Mailboxes& mailboxes;
  Interpreter& interpreter;
  FaultReports& faults;
  const Observers& observers;
  Logger& log;
};

/// A latent call whose script no longer waits.
struct DroppedCall {
  std::shared_ptr<const Binding> binding;
  Ticket ticket;
};

/// The latent function for which an instance waits, or is about to. Null if it has returned from the routine that
/// called.
const std::shared_ptr<const Binding>* latentBindingOf(const Activation& activation);

class Unwinder : private UnwindingParts {
public:
  explicit Unwinder(const UnwindingParts& parts) : UnwindingParts(parts), runner_(parts.interpreter) {}

  /// Makes many scripts share one pool, for as long as it lives.
  class Pool {
  public:
    explicit Pool(Unwinder& unwinder, const Limits& limits);
    ~Pool() { --unwinder_.poolUsers_; }
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    /// Adds a little for one more script.
    void refill() const;

  private:
    Unwinder& unwinder_;
    std::int64_t size_;
  };

  struct Outcome {
    std::uint64_t toll = 0;
    std::int64_t opcodes = 0; ///< Of the cleanups, unless a cleanup has set this off and pays for them.
    bool hasFaulted = false;
  };

  bool isBusy() const { return nesting_ > 0; }
  /// Takes an instance that is not running out of whatever it waits for. It is then exact and ready, and in no index.
  DroppedCall interrupt(Instance& instance, Position position);
  void tell(const DroppedCall& call);

  /// Takes apart a script that has ended, or a call from the engine of that function. `cause` is for the log.
  Outcome finish(Instance& script, const DroppedCall& call, bool runsCleanups, std::string_view cause,
                 std::string_view function = {});
  /// Cancels the branches that `Strand::hasBranchFrom` asks about.
  Outcome cancelBranches(Strand& parent, std::uint32_t height, std::uint32_t depth, std::string_view cause);
  /// Makes the strand leave all up to and with that region.
  Outcome leaveRegion(Strand& strand, std::uint32_t height, std::uint32_t depth, std::string_view cause);

private:
  class Pass;

  RegionRunner runner_;
  Room pool_;
  std::uint32_t poolUsers_ = 0;
  std::uint32_t nesting_ = 0;
};

} // namespace pxd::detail
