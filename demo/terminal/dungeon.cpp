// A hero walks down a corridor. The engine only moves the hero and fires triggers; scripts/dungeon.asm does the rest.

#include "terminal/scenes.hpp"

#include <pxd/assembler.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace demo {
namespace {

constexpr int torchSpacing = 4;
constexpr int torchCount = Canvas::width / torchSpacing;
constexpr int trapX = 20;
constexpr int keyX = 38;
constexpr int doorX = 60;
constexpr int floorY = 5;
constexpr std::uint64_t framesPerStep = 5;

class Dungeon final : public Scene {
public:
  explicit Dungeon(Engine& engine) : scripts_(engine.scripts()), world_(engine.world()) {}

  std::string_view title() const override { return "The dungeon"; }

  pxd::Result<> begin(const std::string& scripts) override {
    const pxd::Result<pxd::VerifiedModule> module = pxd::assembleFile(scripts + "/dungeon.asm");
    if (!module) return module.error();
    if (const auto loaded = scripts_.load(*module); !loaded) return loaded.error();
    const auto torch = scripts_.findProgram("torch");
    if (!torch) return torch.error();
    for (int number = 0; number < torchCount; ++number) scripts_.start(torch, number);
    runaway_ = scripts_.start("runaway");
    return {};
  }

  bool update() override {
    const std::uint64_t frame = scripts_.frame();
    if (frame < busyUntil_ || frame % framesPerStep != 0) return true;
    if (heroX_ + 1 == doorX && world_.models.get("door", 0) == 0 && clicks_++ < 2) {
      meet(pxd::Trigger::click, "door");
      return true;
    }
    ++heroX_;
    if (heroX_ == trapX) meet(pxd::Trigger::collide, "spike trap");
    if (heroX_ == keyX) meet(pxd::Trigger::pickup, "key");
    return heroX_ < Canvas::width;
  }

  void draw(Canvas& canvas) override {
    const int shake = std::clamp(world_.camera.get("main", 0), -3, 3);
    drawCorridor(canvas, shake);
    drawThings(canvas, shake);
    canvas.put(0, 7, "hp", 245);
    canvas.bar(3, 7, 20, world_.player.health, 100, 160);
    canvas.put(24, 7, std::to_string(world_.player.health), 160);
    const std::string score = fmt::format("score {}", world_.player.score);
    canvas.put(Canvas::width - static_cast<int>(score.size()), 7, score, 178);
    canvas.put(0, 8,
               fmt::format("frame {:<3}   {} scripts   runaway loop: {} opcodes", scripts_.frame(),
                           scripts_.instanceCount(), runawayOpcodes()),
               245);
  }

  std::string summary() override {
    return fmt::format("The runaway loop ran {} opcodes, {} in each frame, and delayed nobody.", runawayOpcodes(),
                       runawayOpcodes() / scripts_.frame());
  }

private:
  void drawCorridor(Canvas& canvas, int shake) const {
    constexpr std::array flames{"·", "•", "♦", "▲"};
    constexpr std::array flameColours{124, 166, 208, 220};
    constexpr std::array stoneColours{238, 239, 95, 137};
    for (int x = 0; x < Canvas::width; ++x) {
      const auto level = static_cast<std::size_t>(brightness(x / torchSpacing) / 64);
      canvas.put(x + shake, 0, "▄", stoneColours.at(level));
      canvas.put(x + shake, floorY + 1, "▀", 240);
      if (x % torchSpacing != 2) continue;
      canvas.put(x + shake, 1, flames.at(level), flameColours.at(level));
      canvas.put(x + shake, 2, "╿", 94);
    }
  }

  void drawThings(Canvas& canvas, int shake) const {
    const bool sprung = world_.models.get("spikes", 0) != 0;
    canvas.put(trapX - 2 + shake, floorY, sprung ? "▲▲▲▲▲" : ".....", sprung ? 250 : 242);
    if (world_.models.get("key", 0) == 0) canvas.put(keyX + 1 + shake, floorY, "o─╖", 226);
    if (world_.particles.get("sparkle", 0) != 0)
      canvas.put(keyX - 2 + shake, floorY - 2, scripts_.frame() % 10 < 5 ? "* · *" : "· * ·", 228);
    const int raised = std::clamp(world_.models.get("door", 0), 0, 3);
    for (int y = 1; y <= floorY - raised; ++y) canvas.put(doorX + shake, y, y < 3 ? "██" : "▒▒", y < 3 ? 240 : 130);

    const int colour = sprung ? 196 : 45;
    canvas.put(heroX_ + shake, floorY - 1, "O", colour);
    canvas.put(heroX_ + shake, floorY, heroX_ % 4 < 2 ? "Λ" : "λ", colour);
  }

  /// Fires the trigger, and has the hero stand for a moment.
  void meet(pxd::Trigger trigger, std::string_view subject) {
    scripts_.trigger(trigger, subject);
    busyUntil_ = scripts_.frame() + 50;
  }

  int brightness(int torch) const { return std::clamp(world_.lights.get("torch", torch), 0, 255); }
  std::uint64_t runawayOpcodes() const { return scripts_.inspect(runaway_).value_or(pxd::InstanceInfo{}).opcodes; }

  pxd::ScriptManager& scripts_;
  const World& world_;
  pxd::InstanceHandle runaway_;
  int heroX_ = 0;
  int clicks_ = 0;
  std::uint64_t busyUntil_ = 0;
};

} // namespace

std::unique_ptr<Scene> makeDungeon(Engine& engine) { return std::make_unique<Dungeon>(engine); }

} // namespace demo
