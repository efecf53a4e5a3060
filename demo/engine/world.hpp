#pragma once

#include <array>
#include <map>
#include <string>

namespace demo {

/// The things that classic scripts reach with `setint`. Each has a name and numbered variables.
class Things {
public:
  void set(std::string_view name, int nr, int value) {
    Key key{name.substr(0, longestName), nr};
    if (values_.size() < most || values_.contains(key)) values_[std::move(key)] = value;
  }
  int get(std::string_view name, int nr) const {
    const auto found = values_.find({std::string(name), nr});
    return found == values_.end() ? 0 : found->second;
  }

private:
  using Key = std::pair<std::string, int>;

  // The runtime's limits cannot see what an engine keeps for a script, so the engine sets its own.
  static constexpr std::size_t most = 10'000;
  static constexpr std::size_t longestName = 100;

  std::map<Key, int> values_;
};

struct Player {
  int health = 100;
  int score = 0;
};

struct World {
  Player player;
  Things models;
  Things particles;
  Things lights;
  Things camera;
};

} // namespace demo
