// Two wizards take turns. The engine only loads the scripts and draws; scripts/duel.prg and the spells do the rest.

#include "terminal/scenes.hpp"

#include <pxd/compiler.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace demo {
namespace {

using pxd::detail::fileError;
using pxd::detail::fromPath;

/// With the spells that come with the demo, this one gives a short duel that has a hit, a dodge and a broken shield.
constexpr std::uint64_t duelSeed = 561;
constexpr std::string_view openingSpell = "heal";
constexpr std::uint64_t closingFrames = 60;
constexpr int groundY = 5;
constexpr int panelWidth = 30;

struct Side {
  std::string_view name;
  int x;
  int facing; ///< 1 is to the right.
  int panelX;
  int colour;
};
constexpr std::array<Side, 2> sides{{{"Blue", 12, 1, 0, 39}, {"Red", 59, -1, Canvas::width - panelWidth, 203}}};

struct Look {
  std::string_view bright, faint;
  int brightColour, faintColour;
};
/// In the order of `Particles`.
constexpr std::array<Look, particlesNames.size()> looks{{{"*", "·", 228, 221},
                                                         {"●", "•", 214, 160},
                                                         {"o", "°", 118, 34},
                                                         {"ϟ", "'", 226, 153},
                                                         {"≈", "~", 159, 110},
                                                         {"♦", "·", 177, 97}}};

const Side& sideOf(int wizard) { return sides.at(static_cast<std::size_t>(wizard)); }
const Look& lookOf(Particles particles) { return looks.at(static_cast<std::size_t>(particles)); }

/// The sources in the folder: the opening spell, and then the others by name.
pxd::Result<std::vector<std::filesystem::path>> findSpells(const std::string& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(pxd::detail::toPath(folder), error), end; !error && entry != end;
       entry.increment(error)) {
    const bool hidden = fromPath(entry->path().filename()).starts_with('.');
    if (entry->path().extension() == ".prg" && !hidden) files.push_back(entry->path());
  }
  if (error) return fileError(folder, "cannot list the spells: " + error.message());
  if (files.empty()) return fileError(folder, "there is no spell here; a spell is a .prg file");
  const auto rank = [](const std::filesystem::path& file) { return std::pair(file.stem() != openingSpell, file); };
  std::sort(files.begin(), files.end(), [&](const auto& one, const auto& other) { return rank(one) < rank(other); });
  return files;
}

bool castsSpell(const pxd::Routine& routine, std::string_view name) {
  return routine.trigger == pxd::Trigger::event && routine.subject == name &&
         (routine.parameters.empty() ||
          (routine.parameters.size() == 1 && routine.parameters[0].type == pxd::Type::integer));
}

class WizardDuel final : public Scene {
public:
  explicit WizardDuel(Engine& engine) : scripts_(engine.scripts()), duel_(engine.world().duel) {}

  std::string_view title() const override { return "The wizard duel"; }

  pxd::Result<> begin(const std::string& scripts) override {
    const auto files = findSpells(scripts + "/spells");
    if (!files) return files.error();
    for (const std::filesystem::path& file : *files) {
      if (pxd::Result<> loaded = loadSpell(file); !loaded) return loaded;
    }
    if (const auto loaded = load(scripts + "/duel.prg", "duel"); !loaded) return loaded.error();
    scripts_.setSeed(duelSeed);
    const auto referee = scripts_.start("duel:duel", spells_);
    if (!referee) return referee.error();
    referee_ = referee;
    return {};
  }

  bool update() override {
    if (scripts_.state(referee_) != pxd::InstanceState::ended) return true;
    if (framesSinceEnd_ == 0) scripts_.reset(); // A spell that lingers must not change the result.
    return ++framesSinceEnd_ < closingFrames;
  }

  void draw(Canvas& canvas) override {
    for (int x = 0; x < Canvas::width; ++x) canvas.put(x, groundY + 1, "▀", 240);
    for (const Burst& burst : duel_.bursts) drawBurst(canvas, burst);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      drawWizard(canvas, sides.at(i), duel_.wizards.at(i));
      drawPanel(canvas, sides.at(i), duel_.wizards.at(i));
    }
    for (const Projectile& projectile : duel_.projectiles) drawProjectile(canvas, projectile);
    if (!duel_.noises.empty()) {
      const std::string_view sound = nameOf(duel_.noises.back().sound);
      canvas.put((Canvas::width - static_cast<int>(sound.size())) / 2 - 2, 0, fmt::format("♪ {} ♪", sound), 245);
    }
  }

  std::string summary() override {
    return fmt::format("{} ends with {} health and {} with {}. All {} spells are script files.", sides[0].name,
                       duel_.wizards[0].health, sides[1].name, duel_.wizards[1].health, spells_.size());
  }

private:
  pxd::Result<pxd::VerifiedModule> load(const std::string& path, std::string_view name) {
    const pxd::Result<pxd::Compiled> compiled = pxd::compileFile(path);
    if (!compiled) return compiled.error();
    for (const pxd::Diagnostic& warning : compiled->warnings) fmt::print(stderr, "{}\n", toString(warning));
    if (const auto loaded = scripts_.load(compiled->module, name); !loaded) return loaded.error();
    return compiled->module;
  }

  pxd::Result<> loadSpell(const std::filesystem::path& file) {
    const std::string& name = spells_.emplace_back(fromPath(file.stem()));
    const pxd::Result<pxd::VerifiedModule> module = load(fromPath(file), "spells/" + name);
    if (!module) return module.error();
    const std::vector<pxd::Routine>& routines = module->module().routines;
    if (std::any_of(routines.begin(), routines.end(), [&](const auto& routine) { return castsSpell(routine, name); }))
      return {};
    return fileError(
        fromPath(file),
        fmt::format(R"(nothing here can be cast; add: program spell(int caster) trigger_on("{}") {{ }})", name));
  }

  /// How far something has come that lasts for `life`, from 0 to `steps`.
  int progress(GameTime began, GameTime life, int steps) const {
    return static_cast<int>((scripts_.time() - began) * steps / life);
  }

  static void drawWizard(Canvas& canvas, const Side& side, const Wizard& wizard) {
    if (wizard.health <= 0) {
      canvas.put(side.x - 4, groundY, side.facing > 0 ? "<(x_x)███" : "███(x_x)>", side.colour);
      return;
    }
    canvas.put(side.x, groundY - 3, "▲", side.colour);
    canvas.put(side.x - 2, groundY - 2, "▄███▄", side.colour);
    canvas.put(side.x - 1, groundY - 1, "•‿•", 223);
    canvas.put(side.x - 2, groundY, "▟███▙", side.colour);
    canvas.put(side.x + 4 * side.facing, groundY - 2, "♦", 228);
    for (int y = groundY - 1; y <= groundY; ++y) canvas.put(side.x + 4 * side.facing, y, "│", 137);
  }

  static void drawPanel(Canvas& canvas, const Side& side, const Wizard& wizard) {
    canvas.put(side.panelX, 7, side.name, side.colour);
    canvas.bar(side.panelX + 5, 7, 20, wizard.health, 70, side.colour);
    canvas.put(side.panelX + 26, 7, std::to_string(wizard.health), side.colour);
    canvas.put(side.panelX + 5, 8, fmt::format("wisdom {:<2} agility {}", wizard.wisdom, wizard.agility), 245);
  }

  /// A ring that widens and fades.
  void drawBurst(Canvas& canvas, const Burst& burst) const {
    constexpr std::array<std::pair<int, int>, 9> rays{
        {{-5, 1}, {-6, 0}, {-5, -1}, {-3, -2}, {0, -3}, {3, -2}, {5, -1}, {6, 0}, {5, 1}}};
    const Look& look = lookOf(burst.look);
    const int age = progress(burst.began, Duel::cueLife, 4);
    for (const auto& [x, y] : rays) {
      canvas.put(sideOf(burst.wizard).x + x * (4 + age) / 4, groundY - 1 + (y < 0 ? y - age / 2 : y),
                 age < 3 ? look.bright : look.faint, age < 2 ? look.brightColour : look.faintColour);
    }
  }

  void drawProjectile(Canvas& canvas, const Projectile& projectile) const {
    const Side& from = sideOf(1 - projectile.target);
    const Look& look = lookOf(projectile.look);
    const int flown = progress(projectile.thrown, Projectile::flight, sides[1].x - sides[0].x - 7);
    for (int behind = 0; behind <= std::min(flown, 3); ++behind) {
      canvas.put(from.x + (5 + flown - behind) * from.facing, groundY - 2, behind == 0 ? look.bright : look.faint,
                 behind < 2 ? look.brightColour : look.faintColour);
    }
  }

  pxd::ScriptManager& scripts_;
  const Duel& duel_;
  std::vector<std::string> spells_;
  pxd::InstanceHandle referee_;
  std::uint64_t framesSinceEnd_ = 0;
};

} // namespace

std::unique_ptr<Scene> makeDuel(Engine& engine) { return std::make_unique<WizardDuel>(engine); }

} // namespace demo
