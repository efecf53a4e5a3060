#pragma once

#include <pxd/script_manager.hpp>

namespace cli {

/// A warning for each event whose name is a slip from one in another module. The compiler sees only one at a time.
std::vector<std::string> findMisspeltEvents(const pxd::ScriptManager& scripts);

} // namespace cli
