#pragma once

#include "engine/effect.hpp"
#include "engine/world.hpp"

#include <pxd/script_manager.hpp>

namespace demo {

/// The engine's side of the wizard duel: the functions that spells call, and the projectiles that they wait for.
/// It knows no spell, and keeps no state outside the `Duel`.
class Arena {
public:
  Arena(pxd::ScriptManager& scripts, Duel& duel, std::function<void(Effect)> report);
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  /// Call before the scripts' frame, so that a spell goes on in the frame in which its projectile arrives.
  void advance(GameTime elapsed);
  std::optional<GameTime> nextArrival() const;

private:
  void bindStat(std::string_view stat, std::string_view suffix, int Wizard::*member);
  void playSound(pxd::Caller& caller, Sound sound);
  void spawnParticles(pxd::Caller& caller, Particles look);
  void throwProjectile(pxd::Caller& caller, const Projectile& projectile);
  void land(const Projectile& projectile);
  Wizard& wizard(int number) { return duel_.wizards.at(static_cast<std::size_t>(number)); }

  pxd::ScriptManager& scripts_;
  Duel& duel_;
  std::function<void(Effect)> report_;
};

} // namespace demo
