#pragma once

#include "state/capture.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

Result<ReloadReport> reloadModule(Machine& machine, const VerifiedModule& module, std::string_view name);

/// Puts the machine back to `before`, after a step of several has failed with `error`.
Error undo(Machine& machine, Capture& before, Error error);

// For the reference interpreter, which runs every instance that stands in old code.

/// The function that a call from `site` in old code runs: the newest, unless its signature has changed.
const Code& newestCallee(const Machine& machine, const CallSite& site);
/// Moves the innermost activation if it can. It must be exact, and have just run a place or been returned to.
void catchUp(Machine& machine, Instance& instance);
/// Call when an activation has left old code.
void updateOutdated(Machine& machine, Instance& instance);

} // namespace pxd::detail
