#pragma once

// The world moves bodies and finds what they run into. It does not know what any of that means: it lists what has
// happened, and the game tells the scripts.

#include "engine/components.hpp"
#include "engine/grid.hpp"

#include <entt/entity/registry.hpp>

#include <vector>

namespace game {

/// One that senses, and one that it overlaps.
using Contact = std::pair<entt::entity, entt::entity>;

/// All of the world that belongs to no entity.
struct Surroundings {
  Grid grid;
  glm::vec3 ambient{1};
  glm::vec2 shake{};
  Keys held;
  std::string frozenBy;          ///< The one module that runs while all else stands still.
  std::vector<Contact> contacts; ///< Sorted.
};

struct Happenings {
  std::vector<Contact> touches;    ///< That have begun.
  std::vector<entt::entity> bumps; ///< Into walls, of bodies that sense something.
  std::vector<std::pair<pxd::Ticket, bool>> walksEnded;
};

struct World {
  /// So that no script can make a frame slow by the number of its things.
  static constexpr std::size_t mostEntities = 4096;

  std::size_t size() const { return registry.view<Body>().size(); }
  /// The parent must be null or valid.
  entt::entity create(entt::entity parent, Look look, Body body);
  /// Gives the entity and all its descendants.
  std::vector<entt::entity> familyOf(entt::entity entity) const;
  /// Leaves its children as they are.
  void destroy(entt::entity entity);

  /// These two do not depend on the order in which EnTT keeps its entities.
  std::vector<entt::entity> all(std::string_view kind) const;
  entt::entity nearest(std::string_view kind, glm::vec2 point) const;

  Happenings step(float seconds);

  entt::registry registry;
  Surroundings around;
};

} // namespace game
