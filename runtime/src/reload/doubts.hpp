#pragma once

// Some of what a patch may disturb is no stored value, and nothing can be converted. The report says so instead.

#include "modules/library.hpp"
#include "reload/version_map.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

/// An event's arguments go by position, so those who fire it must follow a listener whose parameters change places.
void doubtListeners(const VersionMap& versions, ReloadReport& report);
/// Old code that still runs may know an enum only as a number, as all code of version 1 does.
void doubtNumberedGlobals(const LoadedModule& module, ReloadReport& report);
void doubtMemory(Heap& heap, ReloadReport& report);

} // namespace pxd::detail
