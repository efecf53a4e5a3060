#pragma once

// What the world is made of. Lengths are in tiles, with y going down, and times are in seconds.

#include <entt/entity/entity.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <pxd/handles.hpp>

#include <bitset>
#include <cstdint>
#include <string>

namespace game {

struct Body {
  glm::vec2 at{};
  glm::vec2 velocity{};
  float radius = 0.35F;
  std::string kind;
  std::string senses;  ///< The kind whose touches it is told of.
  bool solid = false;  ///< Walls stop it.
  float pace = 1;      ///< Multiplies its velocity.
  std::string pacedBy; ///< These two name modules, so that what a mod has done can go with it.
  std::string madeBy;
};

/// From the bottom up. Light reaches the first two, and shaking the first three. In the last two, small things lie over
/// large ones. Text lies over all else in its layer.
enum class Layer : std::uint8_t { ground, actors, effects, screen, menu };

struct Look {
  std::string sprite;
  std::string text;
  glm::vec3 tint{1};
  float opacity = 1;
  glm::vec2 size{1}; ///< Scales a sprite. For text, x is the width of a line, and y scales the letters.
  float angle = 0;
  float glow = 0; ///< How far its light reaches.
  Layer layer = Layer::actors;
  bool centered = true; ///< Of text, which otherwise begins at its body.
};

/// An entity is destroyed with its parent.
struct Family {
  entt::entity parent = entt::null;
  std::uint32_t children = 0;
};

/// A call of `walkTo` that is under way.
struct Walk {
  pxd::Ticket ticket;
  glm::vec2 goal{};
  float speed = 0;
};

/// Scripts hear of all but the last three.
enum class Key : std::uint8_t { up, down, left, right, fire, dash, spell, use, item, menu, save, load, rewind };
constexpr std::size_t bitOf(Key key) { return static_cast<std::size_t>(key); }
using Keys = std::bitset<bitOf(Key::rewind) + 1>;

} // namespace game
