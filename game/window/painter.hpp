#pragma once

// Draws a world: the tiles and the actors, then the light on them, and then what shines by itself.

#include "engine/world.hpp"

#include <SDL.h>
#include <glm/vec4.hpp>

#include <map>

namespace game {

class Painter {
public:
  static constexpr int tilePixels = 48;
  static constexpr int width = Grid::width * tilePixels;
  static constexpr int height = Grid::height * tilePixels;

  /// Its textures go when the renderer does.
  explicit Painter(SDL_Renderer* renderer);

  void paint(const World& world);
  /// Lines that are the engine's own, over all else.
  void paintNotices(const std::vector<std::string>& lines);

private:
  struct Sprite {
    SDL_Texture* texture;
    glm::vec2 size; ///< In tiles.
  };
  struct Thing {
    const Body* body;
    const Look* look;
    entt::entity entity;
  };

  void paintTiles(const Grid& grid);
  void paintLight(const std::vector<Thing>& things, glm::vec3 ambient);
  void paintThing(const Thing& thing);
  void paintSprite(std::string_view name, glm::vec2 at, glm::vec2 scale, glm::vec4 colour, float angle = 0);
  void paintText(const Look& look, glm::vec2 at);
  void paintLine(std::string_view line, glm::vec2 pixel, float scale, glm::vec4 colour);

  SDL_Renderer* renderer_;
  std::map<std::string, Sprite, std::less<>> sprites_;
  SDL_Texture* light_;
  glm::vec2 shake_{};
  std::size_t lettersLeft_ = 0; ///< For this frame, so that no script can make it slow with text.
};

} // namespace game
