#include "engine/engine.hpp"

namespace demo {

Engine::Engine() : arena_(scripts_, world_.duel, [this](Effect effect) { report(std::move(effect)); }) {
  connect(pxd::Target::model, "mdl", &world_.models);
  connect(pxd::Target::particle, "particle", &world_.particles);
  connect(pxd::Target::player, "ply", nullptr);
  connect(pxd::Target::light, "light", &world_.lights);
  connect(pxd::Target::camera, "cam", &world_.camera);

  scripts_.onPrint([this](std::string_view text) { report({0, {}, 0, "print", {{"text", text}}, std::string(text)}); });
  scripts_.onEnd([this](pxd::InstanceHandle instance, std::string_view program) {
    report({0, program, instance.id, "end", {}, {}});
  });
  scripts_.onFault([this](const pxd::Fault& fault) {
    report({0, fault.program, fault.instance.id, "fault", {{"message", fault.message}}, {}});
    if (onFault_) onFault_(fault);
  });
}

void Engine::connect(pxd::Target target, std::string_view type, Things* things) {
  scripts_.onSetInt(target, [this, type, things](std::string_view name, int nr, int value) {
    if (things != nullptr) things->set(name, nr, value);
    report({0,
            {},
            0,
            "setint",
            {{"type", type}, {"name", name}, {"nr", nr}, {"value", value}},
            things == nullptr ? setPlayer(name, nr, value) : std::nullopt});
  });
}

/// The player's variables are those of the PxdScript tutorial, whose scripts print by way of number 2.
std::optional<std::string> Engine::setPlayer(std::string_view name, int nr, int value) {
  switch (nr) {
  case 0: return "hp: " + std::to_string(world_.player.health = value);
  case 1: return "score: " + std::to_string(world_.player.score = value);
  case 2: return std::string(name);
  default: return std::nullopt;
  }
}

void Engine::report(Effect effect) {
  effect.frame = scripts_.frame();
  if (effect.instance == 0) {
    effect.program = scripts_.currentProgram();
    effect.instance = scripts_.currentInstance().id;
  }
  if (onEffect_) onEffect_(effect);
}

void Engine::runFrame(std::chrono::microseconds elapsed) {
  arena_.advance(elapsed);
  scripts_.handleScripts(elapsed);
}

std::optional<std::chrono::microseconds> Engine::nextActivity() const {
  const std::optional<GameTime> wake = scripts_.nextWakeTime();
  const std::optional<GameTime> arrival = arena_.nextArrival();
  return !wake || (arrival && *arrival < *wake) ? arrival : wake;
}

} // namespace demo
