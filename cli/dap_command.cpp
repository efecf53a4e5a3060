#include "script_files.hpp"

#include <pxd/detail/debug_adapter.hpp>

#include <csignal>

namespace cli {

Status serveDebugAdapter() {
#ifdef SIGPIPE
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
#endif
  pxd::debug::Adapter adapter;
  while (const std::optional<pxd::debug::Launch> launch = adapter.awaitLaunch()) {
    RunOptions options;
    options.files = launch->programs;
    options.events = launch->events;
    options.frameMs = launch->frameMs;
    options.frames = launch->frames;
    options.seed = launch->seed;
    options.budget = launch->budget.value_or(options.budget);
    options.optimize = launch->optimize;
    options.interactive = launch->interactive;
    run(options, &adapter);
    // The run has caught these for itself.
    static_cast<void>(std::signal(SIGINT, SIG_DFL));
    static_cast<void>(std::signal(SIGTERM, SIG_DFL));
    if (wasInterrupted()) break;
  }
  const pxd::Result<> outcome = adapter.outcome();
  return outcome ? success : report({"pxd: error: " + outcome.error().message});
}

} // namespace cli
