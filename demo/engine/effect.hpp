#pragma once

#include <pxd/value.hpp>

namespace demo {

/// Something that a script did to the game.
struct Effect {
  std::uint64_t frame = 0;
  std::string_view program;
  std::uint64_t instance = 0;
  std::string_view event;
  std::vector<std::pair<std::string_view, pxd::Value>> details;
  std::optional<std::string> line; ///< What the player reads, if anything.
};

} // namespace demo
