#include "engine/bindings.hpp"

#include "engine/sources.hpp"

namespace game {
namespace {

using entt::entity;
using glm::vec2;
using pxd::Caller;

/// A script may keep an entity that has been destroyed. That reads as a blank one, and what is written to it is lost.
template <class Component> auto finderOf(World& world) {
  return [&world, blank = Component()](entity who) mutable {
    return world.registry.valid(who) ? &world.registry.get<Component>(who) : &(blank = {});
  };
}

/// Going through all entities costs the script an opcode for every 64.
void chargeSearch(Caller& caller, const World& world) { caller.charge(static_cast<std::uint32_t>(world.size() / 64)); }

void endWalk(pxd::ScriptManager& scripts, World& world, entity who) {
  const Walk* walk = world.registry.valid(who) ? world.registry.try_get<Walk>(who) : nullptr;
  if (walk == nullptr) return;
  scripts.resume(walk->ticket, false);
  world.registry.remove<Walk>(who);
}

/// The scripts go first, so that their defers still find the entities. What those create meanwhile goes too.
void destroy(pxd::ScriptManager& scripts, World& world, entity root) {
  for (const entity each : world.familyOf(root)) scripts.stopAll(each);
  for (const entity each : world.familyOf(root)) {
    scripts.stopAll(each);
    if (!world.registry.valid(each)) continue;
    if (world.registry.get<Body>(each).pace != 1) scripts.setTimeScale(each, 1);
    endWalk(scripts, world, each);
    world.destroy(each);
  }
}

void bindWalking(pxd::ScriptManager& scripts, World& world) {
  pxd::BindOptions options{{"who", "goal", "speed"}, "Walks round walls. Gives false if there is no way.", 20};
  options.onCancel = [&](pxd::Ticket ticket) {
    for (auto [who, walk, body] : world.registry.view<Walk, Body>().each()) {
      if (walk.ticket != ticket) continue;
      body.velocity = {};
      world.registry.remove<Walk>(who);
    }
  };
  const auto walkTo = [&](pxd::Ticket ticket, entity who, vec2 goal, double speed) {
    if (!world.registry.valid(who) || !(speed > 0)) return static_cast<void>(scripts.resume(ticket, false));
    endWalk(scripts, world, who);
    world.registry.emplace<Walk>(who, ticket, goal, tamed(speed));
  };
  scripts.bindLatent<bool>("walkTo", walkTo, options);
}

} // namespace

void bindSight(pxd::ScriptManager& scripts, World& world) {
  scripts.declareEnum<Layer>("Layer",
                             {{"ground", Layer::ground},
                              {"actors", Layer::actors},
                              {"effects", Layer::effects},
                              {"screen", Layer::screen},
                              {"menu", Layer::menu}},
                             "What is drawn over what, from the bottom up.", {.membersOnly = true});
  scripts.declareEnum<Key>("Key",
                           {{"up", Key::up},
                            {"down", Key::down},
                            {"left", Key::left},
                            {"right", Key::right},
                            {"fire", Key::fire},
                            {"dash", Key::dash},
                            {"spell", Key::spell},
                            {"use", Key::use},
                            {"item", Key::item},
                            {"menu", Key::menu}},
                           "What the player can press.", {.membersOnly = true});
  scripts.declareStruct<Body>("Where a thing is, in tiles. It hears \"touch\" of the kind that it senses.");
  scripts.declareStruct<Look>("How a thing is drawn. For text, size is the width of a line and the letters' scale.");

  const auto body = finderOf<Body>(world);
  const auto look = finderOf<Look>(world);
  const pxd::BindOptions of{{"thing"}};
  scripts.bindProperty("at", body, &Body::at, of);
  scripts.bindProperty("velocity", body, &Body::velocity, of);
  scripts.bindProperty("kind", body, &Body::kind, of);
  scripts.bindProperty("senses", body, &Body::senses, of);
  scripts.bindProperty("sprite", look, &Look::sprite, of);
  scripts.bindProperty("text", look, &Look::text, of);
  scripts.bindProperty("tint", look, &Look::tint, of);
  scripts.bindProperty("opacity", look, &Look::opacity, of);
  scripts.bindProperty("size", look, &Look::size, of);
  scripts.bindProperty("angle", look, &Look::angle, of);
  scripts.bindProperty("glow", look, &Look::glow, of);

  scripts.bind(
      "exists", [&](entity who) { return world.registry.valid(who); }, of);
  scripts.bind("held", [&](Key key) { return world.around.held.test(bitOf(key)); }, {{"key"}});
  scripts.bind("canSee", [&](vec2 from, vec2 to) { return world.around.grid.isClear(from, to, 0); },
               {{"from", "to"}, "Whether no wall is between the points.", 10});
  const auto everyOne = [&](Caller& caller, std::string_view kind) {
    chargeSearch(caller, world);
    return world.all(kind);
  };
  scripts.bind("everyOne", everyOne, {{"kind"}, "All things of that kind."});
  const auto nearest = [&](Caller& caller, std::string_view kind, vec2 point) {
    chargeSearch(caller, world);
    return world.nearest(kind, point);
  };
  scripts.bind("nearest", nearest, {{"kind", "point"}, "The nearest thing of that kind, or none."});
}

void bindDeeds(pxd::ScriptManager& scripts, World& world) {
  scripts.declareEvent<entity>("touch", {{"other"}, "Sent to a thing when it begins to overlap one that it senses."});
  scripts.declareEvent("bump", {{}, "Sent to a solid thing that senses something, whenever a wall stops it."});
  scripts.declareEvent<Key>("press", {{"key"}, "A key has gone down."});

  const auto create = [&](Caller& caller, entity parent, Look look, Body body) -> entity {
    if (parent != entt::null && !world.registry.valid(parent)) return entt::null;
    body.madeBy = caller.module();
    const std::size_t most = Sources::isMod(body.madeBy) ? World::mostEntities * 3 / 4 : World::mostEntities;
    if (world.size() < most) return world.create(parent, std::move(look), std::move(body));
    caller.fail("the world is full: it has " + std::to_string(world.size()) + " things");
    return entt::null;
  };
  scripts.bind("create", create, {{"parent", "look", "body"}, "A new thing, or none if its parent is gone."});
  scripts.bind("destroy", [&](entity who) { destroy(scripts, world, who); },
               {{"thing"}, "Destroys it and its children, and stops their scripts."});
  const auto setPace = [&](Caller& caller, entity who, double pace) {
    if (!world.registry.valid(who)) return;
    if (const pxd::Result<> set = scripts.setTimeScale(who, pace); !set) return caller.fail(set.error().message);
    world.registry.get<Body>(who).pace = static_cast<float>(pace);
    world.registry.get<Body>(who).pacedBy = caller.module();
  };
  scripts.bind("setPace", setPace, {{"thing", "pace"}, "Makes it move, and its scripts run, so many times as fast."});
  const auto setTile = [&](Caller& caller, vec2 point, std::string_view sprite, bool solid) {
    if (!Grid::contains(Grid::cellOf(point))) return caller.fail("that tile is off the screen");
    world.around.grid.tiles.at(Grid::indexOf(Grid::cellOf(point))) = {std::string(sprite.substr(0, 32)), solid};
  };
  scripts.bind("setTile", setTile, {{"point", "sprite", "solid"}, "The screen is 24 tiles wide and 15 high."});
  scripts.bind("setAmbient", [&](glm::vec3 light) { world.around.ambient = light; }, {{"light"}});
  scripts.bind("setShake", [&](vec2 offset) { world.around.shake = offset; }, {{"offset"}});
  bindWalking(scripts, world);
}

void undoDeeds(pxd::ScriptManager& scripts, World& world, std::string_view module) {
  std::vector<entity> made;
  for (auto [who, body] : world.registry.view<Body>().each()) {
    if (body.madeBy == module) made.push_back(who);
    if (body.pacedBy == module) scripts.setTimeScale(who, body.pace = 1);
  }
  std::sort(made.begin(), made.end());
  for (const entity who : made) destroy(scripts, world, who);
}

} // namespace game
