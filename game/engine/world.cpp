#include "engine/world.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <map>

namespace game {
namespace {

constexpr std::size_t mostContactsOfOne = 8;
/// In tiles for one step, so that nothing passes through a wall.
constexpr float longestStride = 0.45F;

void steer(World& world, float seconds, Happenings& happened) {
  for (auto [entity, walk, body] : world.registry.view<Walk, Body>().each()) {
    const std::optional<glm::vec2> next = world.around.grid.nextStep(body.at, walk.goal, body.solid ? body.radius : 0);
    const float left = next ? glm::distance(body.at, *next) : 0;
    if (!next || (*next == walk.goal && left <= walk.speed * body.pace * seconds)) {
      body.velocity = {};
      happened.walksEnded.emplace_back(walk.ticket, next.has_value());
      world.registry.remove<Walk>(entity);
    } else if (left > 0) {
      body.velocity = (*next - body.at) / left * walk.speed;
    }
  }
}

/// Slides along walls, and says whether it has met one.
bool move(Body& body, const Grid& grid, float seconds) {
  const glm::vec2 stride = glm::clamp(body.velocity * body.pace * seconds, -longestStride, longestStride);
  bool hasBumped = false;
  for (const glm::vec2 part : {glm::vec2{stride.x, 0}, glm::vec2{0, stride.y}}) {
    const bool isFree = !body.solid || grid.hasRoom(body.at + part, body.radius);
    if (isFree) body.at += part;
    hasBumped = hasBumped || !isFree;
  }
  return hasBumped;
}

std::vector<Contact> findContacts(const entt::registry& registry) {
  std::map<std::string_view, std::vector<entt::entity>> byKind;
  const auto bodies = registry.view<Body>();
  for (auto [entity, body] : bodies.each()) byKind[body.kind].push_back(entity);
  for (auto& [kind, entities] : byKind) std::sort(entities.begin(), entities.end());

  std::vector<Contact> contacts;
  for (auto [entity, body] : bodies.each()) {
    const auto sensed = body.senses.empty() ? byKind.end() : byKind.find(body.senses);
    if (sensed == byKind.end()) continue;
    const std::size_t most = contacts.size() + mostContactsOfOne;
    for (auto other = sensed->second.begin(); other != sensed->second.end() && contacts.size() < most; ++other) {
      const Body& near = bodies.get<Body>(*other);
      if (*other != entity && glm::distance(body.at, near.at) < body.radius + near.radius)
        contacts.emplace_back(entity, *other);
    }
  }
  std::sort(contacts.begin(), contacts.end());
  return contacts;
}

} // namespace

entt::entity World::create(entt::entity parent, Look look, Body body) {
  const entt::entity entity = registry.create();
  registry.emplace<Look>(entity, std::move(look));
  registry.emplace<Body>(entity, std::move(body));
  registry.emplace<Family>(entity, parent);
  if (parent != entt::null) ++registry.get<Family>(parent).children;
  return entity;
}

std::vector<entt::entity> World::familyOf(entt::entity entity) const {
  if (!registry.valid(entity)) return {};
  std::vector<entt::entity> family{entity};
  if (registry.get<Family>(entity).children == 0) return family;
  std::vector<Contact> links;
  for (auto [child, own] : registry.view<Family>().each()) links.emplace_back(own.parent, child);
  std::sort(links.begin(), links.end());
  // The bound is for a forged save, in which a family can go round in a circle.
  for (std::size_t next = 0; next < family.size() && family.size() <= links.size(); ++next) {
    for (auto link = std::lower_bound(links.begin(), links.end(), Contact{family[next], entt::entity{0}});
         link != links.end() && link->first == family[next]; ++link)
      family.push_back(link->second);
  }
  return family;
}

void World::destroy(entt::entity entity) {
  if (!registry.valid(entity)) return;
  const entt::entity parent = registry.get<Family>(entity).parent;
  if (registry.valid(parent)) --registry.get<Family>(parent).children;
  registry.destroy(entity);
}

std::vector<entt::entity> World::all(std::string_view kind) const {
  std::vector<entt::entity> found;
  for (auto [entity, body] : registry.view<Body>().each()) {
    if (body.kind == kind) found.push_back(entity);
  }
  std::sort(found.begin(), found.end());
  return found;
}

entt::entity World::nearest(std::string_view kind, glm::vec2 point) const {
  const std::vector<entt::entity> found = all(kind);
  const auto best = std::min_element(found.begin(), found.end(), [&](entt::entity one, entt::entity other) {
    return glm::distance(registry.get<Body>(one).at, point) < glm::distance(registry.get<Body>(other).at, point);
  });
  return best != found.end() ? *best : entt::null;
}

Happenings World::step(float seconds) {
  Happenings happened;
  steer(*this, seconds, happened);
  for (auto [entity, body] : registry.view<Body>().each()) {
    if (move(body, around.grid, seconds) && !body.senses.empty()) happened.bumps.push_back(entity);
  }
  std::sort(happened.bumps.begin(), happened.bumps.end());
  std::vector<Contact> contacts = findContacts(registry);
  std::set_difference(contacts.begin(), contacts.end(), around.contacts.begin(), around.contacts.end(),
                      std::back_inserter(happened.touches));
  around.contacts = std::move(contacts);
  return happened;
}

} // namespace game
