#pragma once

// A restore reads a save, makes it the live state, and then reloads over it each module that the game has loaded in
// another version. So a save outlives a patch by the same rules as a running game outlives an edit.

#include "state/rollback.hpp"
#include "state/saves.hpp"

namespace pxd::detail {

class Restorer {
public:
  Restorer(const LiveState& live, Turns& turns, Linker& linker, Reloader& reloader, Lifecycle& lifecycle, Logger& log)
      : live_(live), turns_(turns), linker_(linker), reloader_(reloader), lifecycle_(lifecycle), log_(log) {}

  Result<Restored> restore(std::string_view bytes, std::string_view origin, const RestoreOptions& options);

private:
  const LiveState& live_;
  Turns& turns_;
  Linker& linker_;
  Reloader& reloader_;
  Lifecycle& lifecycle_;
  Logger& log_;
};

} // namespace pxd::detail
