#pragma once

#include "engine/world.hpp"

#include <pxd/script_manager.hpp>

namespace demo {

/// Something that a script did to the game.
struct Effect {
  std::uint64_t frame = 0;
  std::string_view program;
  std::uint64_t instance = 0;
  std::string_view event;
  std::vector<std::pair<std::string_view, pxd::Value>> details;
  std::optional<std::string> line; ///< What the player reads, if anything.
};

/// A small game engine, which embeds the runtime the way any other would.
class Engine {
public:
  Engine();

  pxd::ScriptManager& scripts() { return scripts_; }
  const World& world() const { return world_; }

  void onEffect(std::function<void(const Effect&)> handler) { onEffect_ = std::move(handler); }
  void onFault(std::function<void(const pxd::Fault&)> handler) { onFault_ = std::move(handler); }

  void runFrame(std::chrono::microseconds elapsed);
  /// The game time at which something can next happen by itself.
  std::optional<std::chrono::microseconds> nextActivity() const;

private:
  void connect(pxd::Target target, std::string_view type, Things* things);
  std::optional<std::string> setPlayer(std::string_view name, int nr, int value);
  void report(Effect effect);

  pxd::ScriptManager scripts_;
  World world_;
  std::function<void(const Effect&)> onEffect_;
  std::function<void(const pxd::Fault&)> onFault_;
};

} // namespace demo
