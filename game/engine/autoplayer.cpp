#include "engine/autoplayer.hpp"

#include "engine/game.hpp"

#include <iostream>

namespace game {

Autoplayer::Autoplayer(World& world) {
  mind_.setOpcodeBudget(1'000'000);
  mind_.onPrint([](std::string_view text) { std::clog << text << '\n'; });
  bindSight(mind_, world);
  mind_.bind("hold", [this](Key key, bool isDown) { keys_.set(bitOf(key), isDown); });
  mind_.bind("claimVictory", [this] { hasWon_ = true; });
  mind_.bind("shows", [&](std::string_view text) {
    const auto looks = world.registry.view<Look>().each();
    return std::any_of(looks.begin(), looks.end(), [&](auto each) { return std::get<1>(each).text.starts_with(text); });
  });
  mind_.bind("fits", [&](glm::vec2 point, float radius) { return world.around.grid.hasRoom(point, radius); });
  mind_.bind("wayTo", [&](glm::vec2 from, glm::vec2 goal, float radius) {
    return world.around.grid.nextStep(from, goal, radius).value_or(goal);
  });
}

pxd::Result<> Autoplayer::begin(const Sources& sources) {
  const pxd::Result<pxd::Compiled> compiled = sources.compile("autoplay.prg");
  if (!compiled) return compiled.error();
  const auto loaded = mind_.load(compiled->module);
  return loaded ? pxd::Result<>() : loaded.error();
}

Keys Autoplayer::decide() {
  mind_.handleScripts(Game::frameTime);
  return keys_;
}

} // namespace game
