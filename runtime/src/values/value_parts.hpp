#pragma once

// Tools change one part of a script's value, such as a field of a list's item. A path leads to it, with an index at
// each level, which counts parts as `Value::at` does. Containers on the way are copied, so whoever shares them sees no
// change.

#include "values/engine_values.hpp"

namespace pxd::detail {

/// A variable or a global.
struct Holder {
  Cell* cells;
  Type type;
  const ModuleTypes* types;
};

/// `subject` names the holder in messages. A failure changes nothing.
Result<> assignPart(Heap& heap, const Limits& limits, Holder holder, std::span<const std::size_t> path,
                    const Value& value, std::string_view subject);

} // namespace pxd::detail
