#pragma once

// A restore reads a save, makes it the live state, and then reloads over it each module that the game has loaded in
// another version. So a save outlives a patch by the same rules as a running game outlives an edit.
//
// Each of those reloads is an update. One that fails is left undone, so that no mod can keep the game's save shut.

#include "state/rollback.hpp"
#include "state/saves.hpp"

#include <set>

namespace pxd::detail {

class Restorer {
public:
  Restorer(const LiveState& live, Turns& turns, Linker& linker, Loading& loading, Reloader& reloader, Endings& endings,
           Logger& log)
      : live_(live), turns_(turns), linker_(linker), loading_(loading), reloader_(reloader), endings_(endings),
        log_(log) {}

  Result<Restored> restore(std::string_view bytes, std::string_view origin, const RestoreOptions& options);

private:
  struct Updates {
    std::vector<Patch> patches;
    std::set<std::string> required; ///< The modules without whose updates the restore fails.
  };

  /// Sorts the save's modules into those to patch, to keep as they are, and to leave out.
  Result<Updates> compareModules(const Capture& saved, std::string_view origin, const RestoreOptions& options,
                                 Restored& restored) const;
  /// Reloads all that can be over the restored state. It fails only for a required one, or for lack of memory.
  Result<> update(Updates updates, Restored& restored);
  /// With the modules that import it.
  void leaveOut(const std::string& module, Restored& restored);
  void giveUpUpdate(const std::string& module, Error error, Restored& restored);

  const LiveState& live_;
  Turns& turns_;
  Linker& linker_;
  Loading& loading_;
  Reloader& reloader_;
  Endings& endings_;
  Logger& log_;
};

} // namespace pxd::detail
