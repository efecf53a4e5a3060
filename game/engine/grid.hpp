#pragma once

// The tiles of one screen, and what follows from their walls: where a body fits, what it can see, and how it gets
// somewhere. All beyond the edge is wall.

#include <glm/vec2.hpp>

#include <array>
#include <optional>
#include <string>

namespace game {

struct Tile {
  std::string sprite;
  bool solid = false;
};

struct Grid {
  static constexpr int width = 24;
  static constexpr int height = 15;

  static bool contains(glm::ivec2 cell) { return cell.x >= 0 && cell.y >= 0 && cell.x < width && cell.y < height; }
  static std::size_t indexOf(glm::ivec2 cell) {
    return static_cast<std::size_t>(cell.y) * width + static_cast<std::size_t>(cell.x);
  }
  static glm::ivec2 cellOf(glm::vec2 point);

  bool isSolid(glm::ivec2 cell) const { return !contains(cell) || tiles[indexOf(cell)].solid; }
  /// Whether a square that reaches so far from the point is clear of walls. The reach counts up to half a tile.
  bool hasRoom(glm::vec2 point, float reach) const;
  /// Whether it can slide along the whole line.
  bool isClear(glm::vec2 from, glm::vec2 to, float reach) const;
  /// The point to head for on a shortest way, if there is a way.
  std::optional<glm::vec2> nextStep(glm::vec2 from, glm::vec2 goal, float reach) const;

  std::array<Tile, std::size_t{width} * height> tiles;
};

} // namespace game
