// Saving and rewinding a game: the engine's world always travels with the scripts' state.

#include "engine/engine.hpp"

#include <pxd/detail/files.hpp>

namespace demo {
namespace {

/// `restore` is given the options, and `world` is set only if it succeeds.
template <class Restore> pxd::Result<pxd::Restored> restoreWith(World& world, std::string_view file, Restore restore) {
  World saved;
  pxd::RestoreOptions options;
  options.accept = [&](std::string_view userData) -> pxd::Result<> {
    pxd::Result<World> read = userData.empty() ? World() : worldFromJson(userData);
    if (!read) return pxd::detail::fileError(file, "this save is not of the demo engine: " + read.error().message);
    saved = std::move(*read);
    return {};
  };
  pxd::Result<pxd::Restored> restored = restore(options);
  if (restored) world = std::move(saved);
  return restored;
}

} // namespace

pxd::Result<std::string> Engine::save() const { return scripts_.save({toJson(world_)}); }
pxd::Result<> Engine::saveToFile(const std::string& path) const { return scripts_.saveToFile(path, {toJson(world_)}); }

pxd::Result<pxd::Restored> Engine::restore(std::string_view bytes) {
  return restoreWith(world_, "save",
                     [&](const pxd::RestoreOptions& options) { return scripts_.restore(bytes, options); });
}

pxd::Result<pxd::Restored> Engine::restoreFromFile(const std::string& path) {
  return restoreWith(world_, path,
                     [&](const pxd::RestoreOptions& options) { return scripts_.restoreFromFile(path, options); });
}

pxd::Result<> Engine::remember(Moment& moment) const {
  moment.world = world_;
  return scripts_.snapshot(moment.scripts);
}

pxd::Result<> Engine::rewind(const Moment& moment) {
  pxd::Result<> rewound = scripts_.rewind(moment.scripts);
  if (rewound) world_ = moment.world;
  return rewound;
}

} // namespace demo
