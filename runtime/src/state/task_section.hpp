#pragma once

// The section of a save that holds owners, clocks and debts. docs/formats.md gives its layout.

#include "state/read_values.hpp"

namespace pxd::detail {

/// `entities` gets the offsets at which those stand that are not null.
std::string writeTaskSection(const TaskState& tasks, std::span<const TaskState::Note> notes,
                             std::vector<std::size_t>& entities);
/// The capture has its modules and instances. Throws `Malformed`.
void readTaskSection(BodyReader& in, ValueReader& values, Capture& capture);

} // namespace pxd::detail
