#pragma once

// How scripts see the types of EnTT, of glm and of this engine.

#include "engine/components.hpp"

#include <pxd/script_manager.hpp>

#include <algorithm>
#include <cmath>

namespace game {

/// Any number that a script can make, as one that is safe to move, draw and save.
inline float tamed(double number) { return std::isnan(number) ? 0 : static_cast<float>(std::clamp(number, -1e4, 1e4)); }

} // namespace game

/// EnTT's first entity is 0 and its null has every bit set, so adding 1 makes that null the scripts' `none`.
template <> struct pxd::Convert<entt::entity> {
  static Entity toScript(entt::entity entity) { return {entt::to_integral(entity) + 1U}; }
  static entt::entity fromScript(Entity entity) { return entt::entity{static_cast<std::uint32_t>(entity.id) - 1U}; }
};

template <> struct pxd::Convert<glm::vec2> {
  static Vec2 toScript(glm::vec2 vector) { return {vector.x, vector.y}; }
  static glm::vec2 fromScript(Vec2 vector) { return {game::tamed(vector.x), game::tamed(vector.y)}; }
};

template <> struct pxd::Convert<glm::vec3> {
  static Vec3 toScript(glm::vec3 vector) { return {vector.x, vector.y, vector.z}; }
  static glm::vec3 fromScript(Vec3 vector) {
    return {game::tamed(vector.x), game::tamed(vector.y), game::tamed(vector.z)};
  }
};

PXD_STRUCT(game::Body, at, velocity, radius, kind, senses, solid)
PXD_STRUCT(game::Look, sprite, text, tint, opacity, size, angle, glow, layer, centered)
