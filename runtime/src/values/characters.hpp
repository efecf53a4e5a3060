#pragma once

// A string is bytes, and scripts count it in characters of UTF-8. A character begins at the first byte, and at each
// other that is not of the form 10xxxxxx, so any bytes can be counted. A script can choose the worst text for these
// functions, so the time of each is linear, and those that count look at eight bytes at once.

#include <cstdint>
#include <string_view>

namespace pxd::detail {

std::size_t charactersIn(std::string_view text);
/// What follows the first `count` characters.
std::string_view skipCharacters(std::string_view text, std::int64_t count);
/// The byte at which `wanted` first stands in `text`, or `npos`.
std::size_t search(std::string_view text, std::string_view wanted);

} // namespace pxd::detail
