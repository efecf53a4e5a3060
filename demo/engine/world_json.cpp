#include "engine/world.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <climits>
#include <span>

namespace demo {
namespace {

using Json = nlohmann::json;

constexpr std::array<std::pair<const char*, Things World::*>, 4> allThings{{{"models", &World::models},
                                                                            {"particles", &World::particles},
                                                                            {"lights", &World::lights},
                                                                            {"camera", &World::camera}}};

/// A script's string can hold any bytes, and a JSON string cannot. Such a name becomes a list of numbers.
Json writeName(const std::string& name) {
  if (pxd::detail::toValidUtf8(name) == name) return name;
  return std::vector<std::uint8_t>(name.begin(), name.end());
}

Json writeDuel(const Duel& duel) {
  Json json{{"focus", duel.focus}};
  for (const char* list : {"wizards", "projectiles", "bursts", "noises"}) json[list] = Json::array();
  for (const Wizard& wizard : duel.wizards)
    json["wizards"].push_back({{"health", wizard.health}, {"wisdom", wizard.wisdom}, {"agility", wizard.agility}});
  for (const Projectile& projectile : duel.projectiles) {
    json["projectiles"].push_back({{"target", projectile.target},
                                   {"look", nameOf(projectile.look)},
                                   {"thrown", projectile.thrown.count()},
                                   {"instance", projectile.ticket.instance},
                                   {"serial", projectile.ticket.serial}});
  }
  for (const Burst& burst : duel.bursts)
    json["bursts"].push_back({{"look", nameOf(burst.look)}, {"wizard", burst.wizard}, {"began", burst.began.count()}});
  for (const Noise& noise : duel.noises)
    json["noises"].push_back({{"sound", nameOf(noise.sound)}, {"began", noise.began.count()}});
  return json;
}

/// A place in a JSON text. A wrong value reads as a harmless one, and the first is written to `problem`.
class Reader {
public:
  Reader(const Json& json, std::string path, std::string& problem)
      : json_(&json), path_(std::move(path)), problem_(&problem) {}

  Reader operator[](const char* key) const {
    static const Json missing;
    require(json_->is_object(), "an object");
    return {json_->contains(key) ? json_->at(key) : missing, path_ + "." + key, *problem_};
  }

  std::vector<Reader> items(std::size_t fewest, std::size_t most) const {
    std::vector<Reader> items;
    if (!require(json_->is_array() && json_->size() >= fewest && json_->size() <= most,
                 fewest == most ? fmt::format("a list of {}", most) : fmt::format("a list of at most {}", most)))
      return items;
    for (const Json& item : *json_) items.emplace_back(item, fmt::format("{}[{}]", path_, items.size()), *problem_);
    return items;
  }

  template <class T> T number(T least, T most) const {
    const auto isWithin = [&](auto value) {
      return std::cmp_greater_equal(value, least) && std::cmp_less_equal(value, most);
    };
    const bool fits = json_->is_number_unsigned() ? isWithin(json_->get<std::uint64_t>())
                                                  : json_->is_number_integer() && isWithin(json_->get<std::int64_t>());
    if (fits) return json_->get<T>();
    require(false, fmt::format("a whole number from {} to {}", least, most));
    return least;
  }
  int integer() const { return number(INT_MIN, INT_MAX); }
  int wizard() const { return number(0, 1); }
  std::uint64_t id() const { return number<std::uint64_t>(0, UINT64_MAX); }
  /// The bound leaves room to add a duration.
  GameTime time(GameTime earliest = {}) const {
    return GameTime(number<std::int64_t>(earliest.count(), INT64_MAX / 4 * 3));
  }

  template <class E> E member(std::span<const std::string_view> names) const {
    for (std::size_t i = 0; json_->is_string() && i < names.size(); ++i) {
      if (json_->get_ref<const std::string&>() == names[i]) return static_cast<E>(i);
    }
    require(false, fmt::format("a name such as \"{}\"", names.front()));
    return {};
  }

  std::string name() const {
    std::string name = json_->is_string() ? json_->get<std::string>() : "";
    if (json_->is_array()) {
      for (const Reader& byte : items(0, Things::longestName)) name += static_cast<char>(byte.number(0, 255));
    } else {
      require(json_->is_string() && name.size() <= Things::longestName,
              fmt::format("a text of at most {} bytes", Things::longestName));
    }
    return name;
  }

private:
  bool require(bool holds, std::string_view wanted) const {
    if (!holds && problem_->empty()) *problem_ = fmt::format("{} must be {}", path_, wanted);
    return holds;
  }

  const Json* json_;
  std::string path_;
  std::string* problem_;
};

Duel readDuel(const Reader& json) {
  Duel duel;
  std::size_t next = 0;
  for (const Reader& wizard : json["wizards"].items(2, 2))
    duel.wizards.at(next++) = {wizard["health"].integer(), wizard["wisdom"].integer(), wizard["agility"].integer()};
  duel.focus = json["focus"].wizard();
  GameTime thrown{};
  for (const Reader& projectile : json["projectiles"].items(0, Duel::mostProjectiles)) {
    thrown = projectile["thrown"].time(thrown);
    duel.projectiles.push_back({projectile["target"].wizard(),
                                projectile["look"].member<Particles>(particlesNames),
                                thrown,
                                {projectile["instance"].id(), projectile["serial"].id()}});
  }
  for (const Reader& burst : json["bursts"].items(0, Duel::mostCues))
    duel.bursts.push_back(
        {burst["look"].member<Particles>(particlesNames), burst["wizard"].wizard(), burst["began"].time()});
  for (const Reader& noise : json["noises"].items(0, Duel::mostCues))
    duel.noises.push_back({noise["sound"].member<Sound>(soundNames), noise["began"].time()});
  return duel;
}

} // namespace

std::string toJson(const World& world) {
  Json json{{"player", {{"health", world.player.health}, {"score", world.player.score}}},
            {"duel", writeDuel(world.duel)}};
  for (const auto& [key, things] : allThings) {
    Json& list = json[key] = Json::array();
    for (const auto& [thing, value] : (world.*things).all())
      list.push_back({{"name", writeName(thing.first)}, {"nr", thing.second}, {"value", value}});
  }
  return json.dump();
}

pxd::Result<World> worldFromJson(std::string_view text) {
  const Json parsed = Json::parse(text, nullptr, false);
  if (parsed.is_discarded()) return pxd::Error{"the world is not valid JSON"};
  std::string problem;
  const Reader json(parsed, "world", problem);
  World world;
  world.player = {json["player"]["health"].integer(), json["player"]["score"].integer()};
  for (const auto& [key, things] : allThings) {
    for (const Reader& thing : json[key].items(0, Things::most)) {
      const std::string name = thing["name"].name();
      const int nr = thing["nr"].integer();
      (world.*things).set(name, nr, thing["value"].integer());
    }
  }
  world.duel = readDuel(json["duel"]);
  if (!problem.empty()) return pxd::Error{problem};
  return world;
}

} // namespace demo
