#pragma once

#include <pxd/script_manager.hpp>

namespace cli {

/// When no script can run again: a sentence for each place at which some still wait, with what they wait for.
std::vector<std::string> describeLeftWaiting(const pxd::ScriptManager& scripts);

} // namespace cli
