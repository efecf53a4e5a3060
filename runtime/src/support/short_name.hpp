#pragma once

// A script chooses the names of its programs, files and events, and one may be megabytes long. A message takes only a
// part of such a name, so that its time does not grow with it.

#include <pxd/detail/text.hpp>

namespace pxd::detail {

/// Bytes of a name in a message.
inline constexpr std::size_t longestShownName = 200;

/// Of a name that is longer, its two ends with `...` between them.
inline std::string shortName(std::string_view name, std::size_t longest = longestShownName) {
  if (name.size() <= longest) return std::string(name);
  std::size_t head = longest / 2;
  std::size_t tail = name.size() - head;
  while (head > 0 && !startsCharacter(name[head])) --head;
  for (int i = 0; i < 3 && !startsCharacter(name[tail]); ++i) ++tail;
  return std::string(name.substr(0, head)).append("...").append(name.substr(tail));
}

} // namespace pxd::detail
