#pragma once

#include <pxd/script_manager.hpp>

namespace cli {

/// A line for the debugger's console that would rouse a script, while none can run by itself. There is none once all
/// have run to their ends, and none has a trigger.
std::optional<std::string> suggestAction(const pxd::ScriptManager& scripts);

} // namespace cli
