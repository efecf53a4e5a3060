// Saving and loading. The world goes into the scripts' save as its user data, so one file holds the whole game.

#include "engine/game.hpp"

namespace game {

pxd::Result<std::string> Game::save() const { return scripts_.save({.userData = WorldCopy::of(world_).toBytes()}); }

pxd::Result<> Game::restore(std::string_view bytes) {
  const auto restored =
      restoreWith([&](const pxd::RestoreOptions& options) { return scripts_.restore(bytes, options); });
  return restored ? pxd::Result<>() : restored.error();
}

pxd::Result<pxd::Restored>
Game::restoreWith(const std::function<pxd::Result<pxd::Restored>(pxd::RestoreOptions)>& read) {
  WorldCopy saved;
  pxd::RestoreOptions options;
  options.accept = [&](std::string_view bytes) -> pxd::Result<> {
    pxd::Result<WorldCopy> copy = WorldCopy::fromBytes(bytes);
    if (!copy) return copy.error();
    saved = std::move(*copy);
    return {};
  };
  options.requireUpdate = [](std::string_view module) { return !Sources::isMod(module); };
  pxd::Result<pxd::Restored> restored = read(options);
  if (!restored) return restored;
  saved.applyTo(world_);
  past_.clear();
  edits_.clear();
  // A mod that is gone is restored and then unloaded, so that its defers take its things out of the world.
  if (!restored->fromSaveAlone.empty() || !restored->unloaded.empty()) updateMods();
  return restored;
}

void Game::carryOut(Request request) {
  const auto tell = [this](const auto& result, const char* success, const char* failure) {
    notices_.push_back(result ? success : failure + result.error().message);
  };
  const std::string& file = settings_.saveFile;
  switch (request) {
  case Request::save:
    return tell(scripts_.saveToFile(file, {.userData = WorldCopy::of(world_).toBytes()}), "Saved.", "Not saved: ");
  case Request::load:
    return tell(
        restoreWith([&](const pxd::RestoreOptions& options) { return scripts_.restoreFromFile(file, options); }),
        "Loaded.", "Not loaded: ");
  case Request::restart: return tell(begin(), "A new game.", "No new game: ");
  case Request::quit: isOver_ = true;
  }
}

} // namespace game
