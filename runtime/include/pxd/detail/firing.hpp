#pragma once

// An engine calls `emit` for an event, and `trigger` for a click and the like. A tool that stands in for the engine has
// both as one kind of record, from a file or a button.

#include <pxd/script_manager.hpp>

namespace pxd::observe {

/// Only an event takes `arguments`. Returns how many instances it reached.
inline std::size_t fire(ScriptManager& scripts, Trigger trigger, std::string_view subject, Arguments arguments) {
  return trigger == Trigger::event ? scripts.emit(subject, arguments) : scripts.trigger(trigger, subject);
}

} // namespace pxd::observe
