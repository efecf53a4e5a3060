#pragma once

// Capitals, small letters and white space, by Unicode and with no locale, so that they are the same on every platform.
// Case is known for the common letters of the Latin, Greek, Cyrillic and Armenian alphabets. One character always
// becomes one, and any other character, or a byte that is not UTF-8, stays as it is.

#include <cstdint>
#include <string_view>

namespace pxd::detail {

enum class LetterCase : std::uint8_t { upper, lower };

/// The bytes that the text takes in that case, which are never more than it has.
std::size_t sizeInCase(std::string_view text, LetterCase wanted);
/// `out` has room for that many.
void writeInCase(std::string_view text, LetterCase wanted, char* out);

std::string_view withoutOuterSpace(std::string_view text);

} // namespace pxd::detail
