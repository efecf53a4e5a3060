// One frame of the game, and going back in time.

#include "engine/game.hpp"

namespace game {
namespace {

/// Mods share the game's manager, since they call its modules. So the whole game keeps to the limits for mods.
pxd::Limits sandboxLimits() {
  pxd::Limits limits;
  limits.managerMemory = 32 << 20;
  limits.instanceMemory = 1 << 20;
  limits.stringLength = 64 << 10;
  limits.instances = 10'000;
  limits.fileSize = 4 << 20;
  return limits;
}

} // namespace

Game::Game(Settings settings) : settings_(std::move(settings)), sources_(settings_.scripts), scripts_(sandboxLimits()) {
  scripts_.setFrameBudget(200'000);
  bindSight(scripts_, world_);
  bindDeeds(scripts_, world_);
  bindControls();
  scripts_.onPrint([this](std::string_view text) { notices_.emplace_back(text); });
  scripts_.onLog([this](const pxd::LogRecord& record) {
    // That an edited module is interpreted is no news to whoever edits it.
    if (record.event != "native") notices_.emplace_back(record.message);
  });
  scripts_.onFault([this](const pxd::Fault& fault) {
    if (Sources::isMod(fault.module)) faultyMods_.insert(fault.module);
  });
}

void Game::bindControls() {
  scripts_.declareEnum<Request>(
      "Request",
      {{"save", Request::save}, {"load", Request::load}, {"restart", Request::restart}, {"quit", Request::quit}}, "",
      {.membersOnly = true});
  const auto request = [this](pxd::Caller& caller, Request wanted) {
    if (Sources::isMod(caller.module())) return caller.fail("a mod cannot save, load, restart or quit");
    request_ = wanted;
  };
  scripts_.bind("request", request, {{"wanted"}, "It is done when this frame is over. Mods cannot call it."});
  const auto freeze = [this](pxd::Caller& caller, bool isFrozen) {
    if (Sources::isMod(caller.module())) return caller.fail("a mod cannot freeze the game");
    world_.around.frozenBy = isFrozen ? caller.module() : "";
    applyFreeze();
  };
  scripts_.bind("freezeOthers", freeze,
                {{"frozen"}, "Stops all movement, and all other modules. Mods cannot call it."});
}

void Game::applyFreeze() {
  const std::string& awake = world_.around.frozenBy;
  for (const std::string& module : scripts_.modules())
    scripts_.setTimeScale(module, awake.empty() || module == awake ? 1 : 0);
}

void Game::play(Keys keys) {
  const Keys pressed = keys & ~std::exchange(lastKeys_, keys);
  if (pressed.test(bitOf(Key::save))) carryOut(Request::save);
  if (pressed.test(bitOf(Key::load))) carryOut(Request::load);
  if (!keys.test(bitOf(Key::rewind))) {
    rewindFrames_ = 0;
    runFrame(keys.reset(bitOf(Key::save)).reset(bitOf(Key::load)));
  } else if (rewindFrames_++ % 2 == 0) {
    rewind();
  }
}

void Game::runFrame(Keys keys) {
  // A rewind brings back the code of its moment, which an edit may since have replaced.
  if (std::exchange(hasRewound_, false) && !edits_.empty()) {
    if (const auto reloaded = scripts_.reloadAll(edits_); !reloaded) notices_.push_back(reloaded.error().message);
  }
  if (scripts_.frame() % framesInMoment == 0) remember();
  const Keys pressed = keys & ~std::exchange(world_.around.held, keys);
  const bool isFrozen = !world_.around.frozenBy.empty();
  const Happenings happened = isFrozen ? Happenings() : world_.step(std::chrono::duration<float>(frameTime).count());

  const auto began = std::chrono::steady_clock::now();
  tellScripts(happened, pressed);
  scripts_.handleScripts(frameTime);
  scriptTime_ = std::chrono::steady_clock::now() - began;

  dropFaultyMods();
  if (const std::optional<Request> request = std::exchange(request_, {})) carryOut(*request);
}

void Game::tellScripts(const Happenings& happened, Keys pressed) {
  for (const auto& [ticket, hasArrived] : happened.walksEnded) scripts_.resume(ticket, hasArrived);
  for (const auto& [sensor, other] : happened.touches) scripts_.send(sensor, "touch", other);
  for (const entt::entity body : happened.bumps) scripts_.send(body, "bump");
  for (std::size_t bit = 0; bit < pressed.size(); ++bit) {
    if (pressed[bit]) scripts_.emit("press", static_cast<Key>(bit));
  }
}

void Game::remember() {
  if (settings_.moments == 0) return;
  Moment moment;
  if (past_.size() == settings_.moments) {
    moment = std::move(past_.front()); // For its buffers.
    past_.pop_front();
  }
  moment.world = WorldCopy::of(world_);
  if (scripts_.snapshot(moment.scripts)) return past_.push_back(std::move(moment));
  past_.clear(); // Snapshots take of the scripts' memory, and the scripts come first.
}

bool Game::rewind() {
  if (past_.empty() || !scripts_.rewind(past_.back().scripts)) return false;
  past_.back().world.applyTo(world_);
  past_.pop_back();
  hasRewound_ = true;
  return true;
}

std::uint64_t Game::hash() const {
  const pxd::Result<std::uint64_t> ofScripts = scripts_.stateHash();
  std::uint64_t hash = ofScripts ? *ofScripts : 0;
  for (const char byte : WorldCopy::of(world_).toBytes())
    hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3;
  return hash;
}

} // namespace game
