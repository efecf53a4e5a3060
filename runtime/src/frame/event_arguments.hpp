#pragma once

// An event's values go to programs that it starts, and to listeners. Each takes as many as it has use for, if their
// types fit.

#include "interpret/surroundings.hpp"

namespace pxd::detail {

/// A function value means nothing outside the versions of its own module.
bool canFill(const Library& library, const EventArgument& given, Type wanted, const Image& listener);
/// Why it cannot, as the end of a sentence about the receiver's value.
std::string explainArgument(const EventArgument& given, Type wanted, const Image& listener);
/// Writes the receiver's own copy. It fails only at a limit.
Result<> fill(Heap& heap, const Limits& limits, const EventArgument& given, Type wanted, const Image& listener,
              Cell* out);

} // namespace pxd::detail
