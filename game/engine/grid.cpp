#include "engine/grid.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <vector>

namespace game {

glm::ivec2 Grid::cellOf(glm::vec2 point) { return glm::floor(glm::clamp(point, -1.0F, float{width})); }

bool Grid::hasRoom(glm::vec2 point, float reach) const {
  const float half = reach > 0 ? glm::min(reach, 0.49F) : 0;
  const glm::ivec2 first = cellOf(point - half);
  const glm::ivec2 last = cellOf(point + half);
  return !isSolid(first) && !isSolid(last) && !isSolid({first.x, last.y}) && !isSolid({last.x, first.y});
}

bool Grid::isClear(glm::vec2 from, glm::vec2 to, float reach) const {
  if (!hasRoom(from, reach) || !hasRoom(to, reach)) return false;
  const int steps = static_cast<int>(glm::distance(from, to) * 8);
  for (int step = 1; step < steps; ++step) {
    if (!hasRoom(glm::mix(from, to, static_cast<float>(step) / static_cast<float>(steps)), reach)) return false;
  }
  return true;
}

std::optional<glm::vec2> Grid::nextStep(glm::vec2 from, glm::vec2 goal, float reach) const {
  if (isClear(from, goal, reach)) return goal;
  const glm::ivec2 start = cellOf(from);
  const glm::ivec2 end = cellOf(goal);
  if (isSolid(start) || isSolid(end)) return std::nullopt;
  if (start == end) return goal;

  // A search by breadth from the goal, so that each cell learns its successor.
  std::array<std::optional<glm::ivec2>, std::size_t{width} * height> successors;
  std::vector<glm::ivec2> queue{end};
  successors[indexOf(end)] = end;
  for (std::size_t next = 0; next < queue.size() && !successors[indexOf(start)]; ++next) {
    for (const glm::ivec2 side : {glm::ivec2{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      const glm::ivec2 cell = queue[next] + side;
      if (isSolid(cell) || successors[indexOf(cell)]) continue;
      successors[indexOf(cell)] = queue[next];
      queue.push_back(cell);
    }
  }
  if (!successors[indexOf(start)]) return std::nullopt;

  const auto middleOf = [](glm::ivec2 cell) { return glm::vec2(cell) + 0.5F; };
  glm::ivec2 cell = start;
  for (int ahead = 0; ahead < 4 && isClear(from, middleOf(*successors[indexOf(cell)]), reach); ++ahead)
    cell = *successors[indexOf(cell)];
  return middleOf(cell);
}

} // namespace game
