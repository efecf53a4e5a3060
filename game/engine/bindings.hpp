#pragma once

// All that scripts can do to the world. `scripts/game/engine.prg` is made from these.

#include "engine/script_types.hpp"
#include "engine/world.hpp"

namespace game {

/// The properties of entities, and the functions that only look.
void bindSight(pxd::ScriptManager& scripts, World& world);
/// The functions that change the world, and the events that come from it.
void bindDeeds(pxd::ScriptManager& scripts, World& world);
/// Destroys what the module's scripts have created, and takes back the paces that they have set.
void undoDeeds(pxd::ScriptManager& scripts, World& world, std::string_view module);

} // namespace game
