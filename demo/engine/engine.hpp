#pragma once

#include "engine/arena.hpp"

namespace demo {

/// A small game engine, which embeds the runtime the way any other would.
class Engine {
public:
  Engine();

  pxd::ScriptManager& scripts() { return scripts_; }
  const World& world() const { return world_; }
  /// Between frames, when the scripts have been put back to the moment that `world` is from.
  void setWorld(World world) { world_ = std::move(world); }

  /// The scripts and the world in one save.
  pxd::Result<std::string> save() const;
  pxd::Result<> saveToFile(const std::string& path) const;
  pxd::Result<pxd::Restored> restore(std::string_view bytes);
  pxd::Result<pxd::Restored> restoreFromFile(const std::string& path);

  /// The same in memory, for every frame.
  struct Moment {
    pxd::Snapshot scripts;
    World world;
  };
  pxd::Result<> remember(Moment& moment) const;
  pxd::Result<> rewind(const Moment& moment);

  void onEffect(std::function<void(const Effect&)> handler) { onEffect_ = std::move(handler); }
  void onFault(std::function<void(const pxd::Fault&)> handler) { onFault_ = std::move(handler); }

  void runFrame(std::chrono::microseconds elapsed);
  /// The game time at which something can next happen by itself: a script wakes, or a projectile arrives.
  std::optional<std::chrono::microseconds> nextActivity() const;

private:
  void connect(pxd::Target target, std::string_view type, Things* things);
  std::optional<std::string> setPlayer(std::string_view name, int nr, int value);
  void report(Effect effect);

  pxd::ScriptManager scripts_;
  World world_;
  Arena arena_;
  std::function<void(const Effect&)> onEffect_;
  std::function<void(const pxd::Fault&)> onFault_;
};

} // namespace demo
