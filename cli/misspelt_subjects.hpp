#pragma once

#include "events.hpp"

#include <pxd/script_manager.hpp>

namespace cli {

/// A warning for each subject in the events file `path` that no loaded script names, if it is close to one that is
/// named, or has characters beyond ASCII, which can differ and look the same.
std::vector<std::string> findMisspeltSubjects(const std::vector<Event>& events, const std::string& path,
                                              const pxd::ScriptManager& scripts);

} // namespace cli
