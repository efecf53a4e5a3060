#pragma once

// The work of the string opcodes, for both interpreters. A function that faults gives the empty string or zero.

#include "code/fast_ops.hpp"
#include "host/turn.hpp"

namespace pxd::detail {

/// Releases the parts that are owned.
Cell concatenate(Turn& turn, const Cell* window, std::span<const TextPart> parts);
Cell showAsText(Turn& turn, const Cell* value, Type type, const ModuleTypes& types);

std::int32_t parseAsInt(Turn& turn, std::string_view text);
double parseAsFloat(Turn& turn, std::string_view text);

/// These count in characters of UTF-8.
std::int32_t lengthOfText(Turn& turn, std::string_view text);
Cell substring(Turn& turn, std::string_view text, std::int32_t start, std::int32_t count);
std::int32_t findText(Turn& turn, std::string_view text, std::string_view wanted);

/// Compares two values of any one type, which lie one after the other, and releases them.
bool takeAndCompare(Turn& turn, const Cell* values, Type type);

} // namespace pxd::detail
