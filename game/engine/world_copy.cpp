#include "engine/world_copy.hpp"

#include "engine/script_types.hpp"

#include <nlohmann/json.hpp>

template <glm::length_t size> struct nlohmann::adl_serializer<glm::vec<size, float>> {
  // NOLINTBEGIN(readability-identifier-naming): the library asks for these names
  static void to_json(json& to, const glm::vec<size, float>& vector) {
    for (glm::length_t part = 0; part < size; ++part) to.push_back(vector[part]);
  }
  static void from_json(const json& from, glm::vec<size, float>& vector) {
    for (glm::length_t part = 0; part < size; ++part) {
      vector[part] = from.at(static_cast<std::size_t>(part)).get<float>();
      if (!std::isfinite(vector[part])) throw std::range_error("a vector is not finite");
    }
  }
};

template <> struct nlohmann::adl_serializer<game::Keys> {
  static void to_json(json& to, const game::Keys& keys) { to = keys.to_ulong(); }
  static void from_json(const json& from, game::Keys& keys) { keys = from.get<unsigned long>(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace pxd {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Ticket, instance, serial)
} // namespace pxd

namespace game {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Body, at, velocity, radius, kind, senses, solid, pace, pacedBy, madeBy)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Look, sprite, text, tint, opacity, size, angle, glow, layer, centered)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Family, parent, children)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Walk, ticket, goal, speed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Tile, sprite, solid)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Grid, tiles)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Surroundings, grid, ambient, shake, held, frozenBy, contacts)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(WorldCopy::Thing, body, look, family, walk)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(WorldCopy, handles, things, around)

namespace {

/// The library reads nested values by recursion, so it is first asked how deep they go.
class DepthCheck : public nlohmann::json_sax<nlohmann::json> {
public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool key(string_t& /*name*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return ++depth_ < 16; }
  bool start_array(std::size_t /*size*/) override { return ++depth_ < 16; }
  bool end_object() override { return --depth_ >= 0; }
  bool end_array() override { return --depth_ >= 0; }
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const nlohmann::json::exception&) override {
    return false;
  }

private:
  int depth_ = 0;
};

bool isSound(const WorldCopy& copy) {
  if (copy.things.size() > copy.handles.size() || copy.handles.size() > World::mostEntities) return false;
  std::vector<bool> seen(copy.handles.size());
  for (const entt::entity handle : copy.handles) {
    const std::size_t index = entt::to_entity(handle);
    if (handle == entt::tombstone || index >= seen.size() || seen[index]) return false;
    seen[index] = true;
  }
  return std::is_sorted(copy.around.contacts.begin(), copy.around.contacts.end()) &&
         std::all_of(copy.things.begin(), copy.things.end(), [](const WorldCopy::Thing& thing) {
           return std::isfinite(thing.body.pace) && (thing.walk.empty() || std::isfinite(thing.walk[0].speed));
         });
}

} // namespace

WorldCopy WorldCopy::of(const World& world) {
  const entt::registry& registry = world.registry;
  const auto& entities = *registry.storage<entt::entity>();
  WorldCopy copy{{entities.data(), entities.data() + entities.size()}, {}, world.around};
  copy.things.reserve(entities.free_list());
  for (std::size_t i = 0; i < entities.free_list(); ++i) {
    const auto [body, look, family] = registry.get<Body, Look, Family>(copy.handles[i]);
    copy.things.push_back({body, look, family, {}});
    if (const Walk* walk = registry.try_get<Walk>(copy.handles[i])) copy.things.back().walk = {*walk};
  }
  return copy;
}

void WorldCopy::applyTo(World& world) const {
  entt::registry& registry = world.registry = {};
  auto& entities = registry.storage<entt::entity>();
  for (const entt::entity handle : handles) entities.generate(handle);
  entities.start_from(entt::entity{static_cast<std::uint32_t>(handles.size())});
  entities.free_list(things.size());
  for (std::size_t i = 0; i < things.size(); ++i) {
    registry.emplace<Body>(handles[i], things[i].body);
    registry.emplace<Look>(handles[i], things[i].look);
    registry.emplace<Family>(handles[i], things[i].family);
    if (!things[i].walk.empty()) registry.emplace<Walk>(handles[i], things[i].walk[0]);
  }
  world.around = around;
}

std::string WorldCopy::toBytes() const {
  std::string bytes;
  nlohmann::json::to_msgpack(*this, bytes);
  return bytes;
}

pxd::Result<WorldCopy> WorldCopy::fromBytes(std::string_view bytes) {
  const pxd::Error foreign{"it is not a save of this game"};
  if (DepthCheck check; !nlohmann::json::sax_parse(bytes, &check, nlohmann::json::input_format_t::msgpack))
    return foreign;
  try {
    auto copy = nlohmann::json::from_msgpack(bytes).get<WorldCopy>();
    if (isSound(copy)) return copy;
    return foreign;
  } catch (const std::exception&) {
    return foreign;
  }
}

} // namespace game
