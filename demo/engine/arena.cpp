#include "engine/arena.hpp"

#include <fmt/core.h>

#include <span>

namespace demo {
namespace {

using Names = std::span<const std::string_view>;

template <class E> std::vector<std::pair<std::string, E>> membersOf(Names names) {
  std::vector<std::pair<std::string, E>> members;
  for (const std::string_view name : names) members.emplace_back(name, static_cast<E>(members.size()));
  return members;
}

bool checkWizard(pxd::Caller& caller, int number) {
  if (number == 0 || number == 1) return true;
  caller.fail(fmt::format("there is no wizard {}; the wizards are 0 and 1", number));
  return false;
}

/// A script can cast any int to an enum.
template <class E> bool checkMember(pxd::Caller& caller, E member, std::string_view type, Names names) {
  if (static_cast<std::size_t>(member) < names.size()) return true;
  caller.fail(fmt::format("{0} has no member {1}; they go from {0}.{2} (0) to {0}.{3} ({4})", type,
                          static_cast<int>(member), names.front(), names.back(), names.size() - 1));
  return false;
}

template <class Cue> void addCue(std::deque<Cue>& cues, const Cue& cue) {
  if (cues.size() == Duel::mostCues) cues.pop_front();
  cues.push_back(cue);
}

} // namespace

Arena::Arena(pxd::ScriptManager& scripts, Duel& duel, std::function<void(Effect)> report)
    : scripts_(scripts), duel_(duel), report_(std::move(report)) {
  scripts.declareEnum("Sound", membersOf<Sound>(soundNames), "What a spell can sound like.");
  scripts.declareEnum("Particles", membersOf<Particles>(particlesNames), "What a spell can look like.");

  bindStat("health", "Health", &Wizard::health);
  bindStat("wisdom", "Wisdom", &Wizard::wisdom);
  bindStat("agility", "Agility", &Wizard::agility);
  scripts.bind("playSound", [this](pxd::Caller& caller, Sound sound) { playSound(caller, sound); },
               {{"sound"}, "Plays a sound."});
  scripts.bind("spawnParticles", [this](pxd::Caller& caller, Particles look) { spawnParticles(caller, look); },
               {{"look"}, "Shows particles around the wizard who was last changed, or reached by a projectile."});
  scripts.bindLatent<bool>(
      "throwProjectile",
      [this](pxd::Caller& caller, pxd::Ticket ticket, int target, Particles look) {
        throwProjectile(caller, {target, look, scripts_.time(), ticket});
      },
      {{"target", "look"},
       fmt::format("Throws a projectile at wizard 0 or 1, waits {} ms for it to arrive, and says whether it hit.\n"
                   "A wizard whose agility is then {} or more dodges it. It does no harm by itself.",
                   Projectile::flight / std::chrono::milliseconds(1), Projectile::dodgingAgility)});
}

void Arena::bindStat(std::string_view stat, std::string_view suffix, int Wizard::*member) {
  scripts_.bind(fmt::format("get{}", suffix),
                [this, member](pxd::Caller& caller, int number) {
                  return checkWizard(caller, number) ? wizard(number).*member : 0;
                },
                {{"wizard"}, fmt::format("The {} of wizard 0 or 1.", stat)});
  scripts_.bind(fmt::format("set{}", suffix),
                [this, stat, member](pxd::Caller& caller, int number, int amount) {
                  if (!checkWizard(caller, number)) return;
                  wizard(number).*member = amount;
                  duel_.focus = number;
                  report_({0, {}, 0, "stat", {{"wizard", number}, {"stat", stat}, {"value", amount}}, {}});
                },
                {{"wizard", "amount"}, fmt::format("Sets the {} of wizard 0 or 1.", stat)});
}

void Arena::playSound(pxd::Caller& caller, Sound sound) {
  if (!checkMember(caller, sound, "Sound", soundNames)) return;
  addCue(duel_.noises, {sound, scripts_.time()});
  report_({0, {}, 0, "sound", {{"sound", nameOf(sound)}}, {}});
}

void Arena::spawnParticles(pxd::Caller& caller, Particles look) {
  if (!checkMember(caller, look, "Particles", particlesNames)) return;
  addCue(duel_.bursts, {look, duel_.focus, scripts_.time()});
  report_({0, {}, 0, "particles", {{"wizard", duel_.focus}, {"look", nameOf(look)}}, {}});
}

void Arena::throwProjectile(pxd::Caller& caller, const Projectile& projectile) {
  if (!checkWizard(caller, projectile.target) || !checkMember(caller, projectile.look, "Particles", particlesNames))
    return;
  if (duel_.projectiles.size() >= Duel::mostProjectiles) {
    caller.fail(fmt::format("{} projectiles are in flight, and the arena holds no more", Duel::mostProjectiles));
    return;
  }
  duel_.projectiles.push_back(projectile);
  report_({0, {}, 0, "throw", {{"wizard", projectile.target}, {"look", nameOf(projectile.look)}}, {}});
}

void Arena::land(const Projectile& projectile) {
  const bool hit = wizard(projectile.target).agility < Projectile::dodgingAgility;
  // The spell may have been stopped since it threw, and then its projectile fizzles out.
  const std::optional<pxd::InstanceInfo> spell = scripts_.inspect({projectile.ticket.instance});
  if (!spell || !scripts_.resume(projectile.ticket, hit)) return;
  duel_.focus = projectile.target;
  report_({0, spell->program, spell->handle.id, hit ? "hit" : "miss", {{"wizard", projectile.target}}, {}});
}

void Arena::advance(GameTime elapsed) {
  // Written as a difference, because the sum of the time and `elapsed` could overflow.
  const auto isOver = [&](GameTime began, GameTime life) { return elapsed >= began + life - scripts_.time(); };
  while (!duel_.projectiles.empty() && isOver(duel_.projectiles.front().thrown, Projectile::flight)) {
    const Projectile projectile = duel_.projectiles.front();
    duel_.projectiles.pop_front();
    land(projectile);
  }
  const auto hasFaded = [&](const auto& cue) { return isOver(cue.began, Duel::cueLife); };
  std::erase_if(duel_.bursts, hasFaded);
  std::erase_if(duel_.noises, hasFaded);
}

std::optional<GameTime> Arena::nextArrival() const {
  if (duel_.projectiles.empty()) return std::nullopt;
  return duel_.projectiles.front().thrown + Projectile::flight;
}

} // namespace demo
