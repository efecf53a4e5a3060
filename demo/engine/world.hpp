#pragma once

#include <pxd/handles.hpp>

#include <array>
#include <chrono>
#include <deque>
#include <map>
#include <string>

namespace demo {

/// The things that classic scripts reach with `setint`. Each has a name and numbered variables.
class Things {
public:
  using Key = std::pair<std::string, int>;

  // The runtime's limits cannot see what an engine keeps for a script, so the engine sets its own.
  static constexpr std::size_t most = 10'000;
  static constexpr std::size_t longestName = 100;

  void set(std::string_view name, int nr, int value) {
    Key key{name.substr(0, longestName), nr};
    if (values_.size() < most || values_.contains(key)) values_[std::move(key)] = value;
  }
  int get(std::string_view name, int nr) const {
    const auto found = values_.find({std::string(name), nr});
    return found == values_.end() ? 0 : found->second;
  }
  const std::map<Key, int>& all() const { return values_; }

  bool operator==(const Things&) const = default;

private:
  std::map<Key, int> values_;
};

struct Player {
  int health = 100;
  int score = 0;

  bool operator==(const Player&) const = default;
};

enum class Sound { chime, bang, hiss, thunder, whoosh, clang };
enum class Particles { sparkles, flames, bubbles, lightning, wind, shards };

/// The members' names, in their order: what scripts, traces and saves call them.
inline constexpr std::array<std::string_view, 6> soundNames{"chime", "bang", "hiss", "thunder", "whoosh", "clang"};
inline constexpr std::array<std::string_view, 6> particlesNames{"sparkles",  "flames", "bubbles",
                                                                "lightning", "wind",   "shards"};

inline std::string_view nameOf(Sound sound) { return soundNames.at(static_cast<std::size_t>(sound)); }
inline std::string_view nameOf(Particles particles) { return particlesNames.at(static_cast<std::size_t>(particles)); }

using GameTime = std::chrono::microseconds;

struct Wizard {
  int health = 0;
  int wisdom = 0;
  int agility = 0;

  bool operator==(const Wizard&) const = default;
};

struct Projectile {
  static constexpr GameTime flight = std::chrono::milliseconds(800);
  /// A target with this much agility when it arrives is missed.
  static constexpr int dodgingAgility = 20;

  int target = 0;
  Particles look = {};
  GameTime thrown = {};
  pxd::Ticket ticket; ///< Of the script that waits for it.

  bool operator==(const Projectile&) const = default;
};

struct Burst {
  Particles look = {};
  int wizard = 0;
  GameTime began = {};

  bool operator==(const Burst&) const = default;
};

struct Noise {
  Sound sound = {};
  GameTime began = {};

  bool operator==(const Noise&) const = default;
};

/// Everything that is needed to go on with the wizard duel, or to draw it. Each list has its oldest first.
struct Duel {
  static constexpr std::size_t mostProjectiles = 10'000;
  /// Of bursts, and of noises. A further one pushes out the oldest.
  static constexpr std::size_t mostCues = 16;
  static constexpr GameTime cueLife = std::chrono::milliseconds(700);

  std::array<Wizard, 2> wizards{{{45, 7, 11}, {50, 5, 9}}};
  int focus = 0; ///< Where particles appear: the wizard who was last changed, or reached by a projectile.
  std::deque<Projectile> projectiles;
  std::deque<Burst> bursts;
  std::deque<Noise> noises;

  bool operator==(const Duel&) const = default;
};

/// All that the engine knows, as a plain value. With the scripts' state from the same moment, it is the whole game.
struct World {
  Player player;
  Things models;
  Things particles;
  Things lights;
  Things camera;
  Duel duel;

  bool operator==(const World&) const = default;
};

std::string toJson(const World& world);
/// Reads what `toJson` wrote. The text may come from anywhere: a failure names the first value that is wrong.
pxd::Result<World> worldFromJson(std::string_view text);

} // namespace demo
