#include "game.hpp"

#include "../check.hpp"

#include <iomanip>
#include <map>
#include <sstream>

namespace release {
namespace {

constexpr std::chrono::microseconds frameStep(16'667);
constexpr std::uint32_t heavyCost = 500;
/// Entities and the engine's data use all their bits.
constexpr std::uint64_t firstEntity = 0xE000'0000'0000'0000;
constexpr std::string_view dataMark("\0\xFF\r\n", 4);

std::string hexOf(std::uint64_t number, int digits) {
  std::ostringstream text;
  text << std::hex << std::setfill('0') << std::setw(digits) << number;
  return text.str();
}

std::string asAscii(std::string_view text) {
  std::string shown;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    shown += byte >= ' ' && byte <= '~' ? std::string(1, letter) : "\\x" + hexOf(byte, 2);
  }
  return shown;
}

} // namespace

Game::Game(const Folder& folder, const Scenario& scenario, pxd::Tier tier, Code code)
    : folder_(folder), scenario_(scenario), code_(code) {
  scripts_.setTier(tier);
  scripts_.setOpcodeBudget(scenario.opcodeBudget);
  scripts_.setFrameBudget(scenario.frameBudget);
  scripts_.setLogLevel(pxd::LogLevel::off);
  bindFunctions();
  listen();
}

void Game::bindFunctions() {
  must(scripts_.bind("make", [](std::uint32_t number) { return pxd::Entity{firstEntity + number}; }));
  const auto heavy = [this](int number) {
    note("heavy " + std::to_string(number));
    return number * number;
  };
  must(scripts_.bind("heavy", heavy, {{}, {}, heavyCost}));
  must(scripts_.bind("show", [this](int mood, bool flag, const std::vector<double>& numbers, pxd::Entity who,
                                    pxd::InstanceHandle job) {
    std::string effect = "show";
    for (const pxd::Value& value : std::vector<pxd::Value>{mood, flag, numbers, who, job})
      effect += " " + toString(value);
    note(effect);
  }));
  must(scripts_.bindLatent<std::string>("ask", [this](pxd::Ticket ticket, pxd::Entity who, std::uint32_t frames) {
    note("ask " + hexOf(who.id, 16));
    questions_.push_back({scripts_.frame() + frames, ticket});
  }));
}

void Game::listen() {
  const std::map<pxd::Target, std::string> targets{{pxd::Target::model, "model"},
                                                   {pxd::Target::particle, "particle"},
                                                   {pxd::Target::player, "player"},
                                                   {pxd::Target::light, "light"},
                                                   {pxd::Target::camera, "camera"}};
  for (const auto& target : targets) {
    scripts_.onSetInt(target.first, [this, word = target.second](std::string_view name, int nr, int value) {
      note("setint " + word + " '" + std::string(name) + "' " + std::to_string(nr) + " " + std::to_string(value));
    });
  }
  scripts_.onPrint([this](std::string_view text) { note("print " + std::string(text)); });
  scripts_.onEnd([this](pxd::InstanceHandle instance, std::string_view program) { note(program, instance, "end"); });
  scripts_.onFault(
      [this](const pxd::Fault& fault) { note(fault.program, fault.instance, "fault " + toString(fault)); });
}

void Game::note(std::string_view program, pxd::InstanceHandle instance, const std::string& effect) {
  record_.trace.push_back(std::to_string(scripts_.frame()) + " " + std::string(program) + "#" +
                          std::to_string(instance.id) + " " + asAscii(effect));
}

pxd::VerifiedModule Game::moduleOf(const Script& script) const {
  const std::string bytes = code_ == Code::keptBinaries ? folder_.read(script.binary()) : folder_.build(script);
  return must(pxd::loadModule(bytes, script.binary()));
}

void Game::load(std::uint64_t frame) {
  scripts_.setSeed(2024);
  for (const Script& script : scenario_.scripts) {
    if (script.frame == 0) {
      must(scripts_.load(moduleOf(script), script.module));
    } else if (script.frame < frame) {
      must(scripts_.reload(moduleOf(script), script.module));
    }
  }
}

std::string Game::save() const {
  std::ostringstream stream;
  stream << dataMark;
  for (const Question& question : questions_)
    stream << question.due << ' ' << question.ticket.instance << ' ' << question.ticket.serial << '\n';
  const std::string data = stream.str();
  return must(scripts_.save({data}));
}

pxd::Restored Game::restore(const std::string& bytes) {
  pxd::Restored restored = must(scripts_.restore(bytes));
  if (restored.userData.rfind(dataMark, 0) != 0) throw std::runtime_error("the save has lost its userData");
  questions_.clear();
  std::istringstream stream(restored.userData.substr(dataMark.size()));
  for (Question question; stream >> question.due >> question.ticket.instance >> question.ticket.serial;)
    questions_.push_back(question);
  record_ = {};
  return restored;
}

void Game::act() {
  const std::uint64_t frame = scripts_.frame();
  for (const Script& script : scenario_.scripts) {
    if (frame != 0 && script.frame == frame) must(scripts_.reload(moduleOf(script), script.module));
  }
  for (const Firing& firing : scenario_.firings) {
    if (firing.frame != frame) continue;
    firing.trigger == pxd::Trigger::event ? scripts_.emit(firing.subject)
                                          : scripts_.trigger(firing.trigger, firing.subject);
  }
  for (const Question& question : questions_) {
    if (question.due == frame) must(scripts_.resume(question.ticket, "answer " + std::to_string(frame)));
  }
}

void Game::playFrame() {
  record_.hashes.push_back(std::to_string(scripts_.frame()) + " " + hexOf(must(scripts_.stateHash()), 16));
  act();
  scripts_.handleScripts(frameStep);
}

const Record& Game::playToEnd() {
  while (!isOver()) playFrame();
  return record_;
}

} // namespace release
