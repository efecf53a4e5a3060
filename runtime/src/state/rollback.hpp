#pragma once

// A reload, and a restore that requires one, can fail half way. They take a capture first, and go back to it. The
// capture does not count against `managerMemory`, since no script asked for it.

#include "reload/reloader.hpp"
#include "state/capture.hpp"

namespace pxd::detail {

class Rollback final : public Checkpoint {
public:
  Rollback(const LiveState& live, Endings& endings) : live_(live), endings_(endings), before_(live.heap) {}

  Result<> take() override {
    return before_.filled ? Result<>() : live_.heap->allowAllOf([&] { return before_.take(live_); });
  }
  Error undo(Error error) override;
  void drop() override { before_.clear(); }
  /// Whether `undo` had no memory to go back, and has stopped every script.
  bool hasFailed() const { return hasFailed_; }

private:
  const LiveState& live_;
  Endings& endings_;
  Capture before_;
  bool hasFailed_ = false;
};

} // namespace pxd::detail
