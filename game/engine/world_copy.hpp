#pragma once

// A registry cannot be copied, so saves and the rewinding keep the world in this form. It has the destroyed entities
// too, since they decide which handles come next.

#include "engine/world.hpp"

namespace game {

struct WorldCopy {
  struct Thing {
    Body body;
    Look look;
    Family family;
    std::vector<Walk> walk; ///< One at most.
  };

  static WorldCopy of(const World& world);
  /// Checks all that `applyTo` and the world rely on, since a save may come from anyone.
  static pxd::Result<WorldCopy> fromBytes(std::string_view bytes);

  void applyTo(World& world) const;
  std::string toBytes() const;

  std::vector<entt::entity> handles; ///< Those of the things, and then the destroyed ones.
  std::vector<Thing> things;
  Surroundings around;
};

} // namespace game
