#pragma once

// All the game's pictures. Figures are drawn letter by letter, and tiles and lights are worked out.

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace game {

struct Picture {
  int width = 0;
  int height = 0;
  std::vector<std::uint32_t> pixels; ///< 0xAARRGGBB, row by row.
  int detail = 16;                   ///< Pixels to a tile.
};

/// Pictures by their names.
using Gallery = std::map<std::string, Picture>;

void addFigures(Gallery& gallery);
/// A tile's picture is a row of so many variants.
inline constexpr int tileVariants = 8;
void addTilesAndLights(Gallery& gallery);

} // namespace game
