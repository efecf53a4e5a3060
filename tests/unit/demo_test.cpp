#include "engine/engine.hpp"
#include "support/catch.hpp"
#include "support/command.hpp"

#include <pxd/compiler.hpp>

#include <fmt/core.h>

using pxd::Tier;
using test::Lines;
using namespace std::chrono_literals;

namespace {

constexpr std::string_view duelExterns = R"(
  .extern int getHealth(int w) .extern int getWisdom(int w) .extern int getAgility(int w)
  .extern void setHealth(int w, int n) .extern void setWisdom(int w, int n) .extern void setAgility(int w, int n)
  .extern void playSound(int s) .extern void spawnParticles(int p) .extern latent bool throwProjectile(int w, int p))";

constexpr std::string_view throwAtRed = "iconst_1 iconst_1 call_host throwProjectile cast_booltostring print";

std::string scriptPath(std::string_view name) { return fmt::format("{}/scripts/{}", PXD_SOURCE_DIR, name); }
std::string programOf(std::string_view body) {
  return fmt::format("{}\n.program p .trigger_on_init {} .end_program", duelExterns, body);
}

/// The demo engine, with frames of 100 ms.
struct Match {
  explicit Match(Tier tier = Tier::fast) {
    engine.scripts().setTier(tier);
    engine.scripts().setLogLevel(pxd::LogLevel::off);
    engine.onFault([this](const pxd::Fault& fault) { printed.push_back("fault: " + fault.message); });
    engine.onEffect([this](const demo::Effect& effect) {
      if (effect.line) printed.push_back(*effect.line);
    });
  }

  void load(const pxd::VerifiedModule& module) {
    const auto loaded = engine.scripts().load(module);
    REQUIRE_OK(loaded);
  }
  void start(std::string_view body) { load(test::assembled(programOf(body))); }
  /// Fires the spell's event, after loading its file if this is its first use.
  void cast(const std::string& spell, int caster) {
    if (!engine.scripts().findProgram(spell)) {
      const auto compiled = pxd::compileFile(scriptPath("spells/" + spell + ".prg"));
      REQUIRE_OK(compiled);
      load(compiled->module);
    }
    REQUIRE(engine.scripts().emit(spell, caster) == 1);
  }
  void run(int frames = 1) {
    for (int i = 0; i < frames; ++i) engine.runFrame(100ms);
  }
  const demo::Wizard& wizard(std::size_t number) const { return engine.world().duel.wizards.at(number); }

  Lines printed;
  demo::Engine engine;
};

/// Plays the demo on a copy of the scripts that has one more file among the spells.
test::Outcome playWithSpell(const std::string& file, std::string_view text) {
  const test::TemporaryFolder folder;
  std::filesystem::copy(scriptPath(""), folder.path("scripts"), std::filesystem::copy_options::recursive);
  folder.write("scripts/spells/" + file, text);
  return test::shell(folder, "timeout 60 pxd-demo scripts");
}

} // namespace

TEST_CASE("the declarations file is what the engine binds") {
  INFO("build/bin/pxd-demo --declarations > scripts/engine.prg");
  CHECK(test::readAll(scriptPath("engine.prg")) == demo::Engine().scripts().declarations());
}

TEST_CASE("the healing spell in assembly gives 54, and is the one in the manual") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  const std::string spell = test::readAll(scriptPath("heal.asm"));
  CHECK(match.wizard(0) == demo::Wizard{45, 7, 11});
  match.load(test::assembled(spell));
  match.run();
  CHECK(match.wizard(0) == demo::Wizard{54, 7, 11});
  CHECK_CONTAINS(test::readAll(PXD_SOURCE_DIR "/docs/duel.md"), "\n" + spell + "```\n");
}

TEST_CASE("each setter changes one number of one wizard") {
  Match match;
  match.start("iconst_1 iconst_2 call_host setHealth iconst_1 iconst_3 call_host setWisdom "
              "iconst_1 iconst_4 call_host setAgility iconst_1 call_host getHealth iconst_1 call_host getWisdom "
              "iconst_1 call_host getAgility concat 3 print");
  match.run();
  CHECK(match.printed == Lines{"234"});
  CHECK(match.wizard(0) == demo::Wizard{45, 7, 11});
  CHECK(match.wizard(1) == demo::Wizard{2, 3, 4});
}

TEST_CASE("a wrong wizard, sound or look fails the script and changes nothing") {
  const auto faultOf = [](const std::string& body) {
    Match match;
    match.start(body + R"( ldc_string "went on" print)");
    match.run();
    CHECK(match.engine.world() == demo::World{});
    return match.printed;
  };
  for (const int wizard : {-1, 2}) {
    for (const char* call :
         {"call_host getHealth", "call_host getWisdom", "call_host getAgility", "iconst_0 call_host setHealth",
          "iconst_0 call_host setWisdom", "iconst_0 call_host setAgility", "iconst_0 call_host throwProjectile"}) {
      CHECK(faultOf(fmt::format("ldc_int {} {}", wizard, call)) ==
            Lines{fmt::format("fault: there is no wizard {}; the wizards are 0 and 1", wizard)});
    }
  }
  CHECK(faultOf("ldc_int 6 call_host playSound") ==
        Lines{"fault: Sound has no member 6; they go from Sound.chime (0) to Sound.clang (5)"});
  CHECK_CONTAINS(faultOf("ldc_int -1 call_host spawnParticles").at(0), "Particles has no member -1");
  CHECK_CONTAINS(faultOf("iconst_0 ldc_int 9 call_host throwProjectile").at(0), "Particles has no member 9");
}

TEST_CASE("a projectile arrives after 800 ms, and misses a wizard who is quick by then") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  const int agility = GENERATE(19, 20);
  match.start(throwAtRed);
  match.run(8);
  CHECK(match.printed.empty());
  CHECK(match.engine.nextActivity() == 900ms);
  demo::World world = match.engine.world();
  world.duel.wizards[1].agility = agility;
  match.engine.setWorld(world);
  match.run();
  CHECK(match.printed == Lines{agility == 19 ? "true" : "false"});
  CHECK_FALSE(match.engine.nextActivity());
}

TEST_CASE("the projectile of a stopped spell fizzles out") {
  Match match;
  match.start(throwAtRed);
  match.run();
  match.engine.scripts().reset();
  match.run(8);
  CHECK(match.printed.empty());
  CHECK(match.engine.world() == demo::World{});
}

TEST_CASE("scripts cannot make the arena grow without bound") {
  Match match;
  match.load(test::assembled(
      fmt::format("{} .program p iconst_0 call_host playSound iconst_0 call_host spawnParticles {} .end_program",
                  duelExterns, throwAtRed)));
  for (std::size_t i = 0; i <= demo::Duel::mostProjectiles; ++i) match.engine.scripts().start("p");
  match.run();
  CHECK(match.printed == Lines{"fault: 10000 projectiles are in flight, and the arena holds no more"});
  CHECK(match.engine.world().duel.bursts.size() == demo::Duel::mostCues);
  CHECK(match.engine.world().duel.noises.size() == demo::Duel::mostCues);
  match.run(8);
  CHECK(match.engine.world().duel.bursts.empty());
  CHECK(match.engine.world().duel.noises.empty());
}

TEST_CASE("pxd run waits for a projectile, and then ends") {
  const test::TemporaryFolder folder;
  folder.write("throw.asm", programOf(throwAtRed));
  for (const std::string clock : {"", "--fps 50", "--frame-ms 16"}) {
    const test::Outcome outcome = test::shell(folder, "timeout 60 pxd run throw.asm " + clock);
    CHECK(outcome.status == 0);
    CHECK(outcome.out == "true\n");
  }
  CHECK(test::shell(folder, "pxd run throw.asm --frame-ms 16 --trace -").out ==
        R"({"frame":0,"program":"p","event":"throw","wizard":1,"look":"flames","instance":1}
{"frame":50,"program":"p","event":"hit","wizard":1,"instance":1}
{"frame":50,"program":"p","event":"print","text":"true","instance":1}
{"frame":50,"program":"p","event":"end","instance":1}
)");
}

TEST_CASE("the world goes to JSON and back, with a projectile in flight") {
  Match match;
  match.start(fmt::format(R"(
    ldc_string "törch" iconst_1 iconst_2 setint_light  ldc_string $"\xFF\0" ldc_int -1 iconst_3 setint_mdl
    ldc_string "" iconst_0 iconst_4 setint_cam  ldc_string "dust" iconst_0 iconst_5 setint_particle
    ldc_string "" iconst_0 iconst_1 setint_ply  ldc_string "" iconst_1 iconst_2 setint_ply
    iconst_1 ldc_int -2147483648 call_host setHealth  iconst_3 call_host playSound  iconst_4 call_host spawnParticles
    {})",
                          throwAtRed));
  match.run(3);
  const std::string json = toJson(match.engine.world());
  const pxd::Result<demo::World> read = demo::worldFromJson(json);
  REQUIRE_OK(read);
  CHECK(*read == match.engine.world());

  match.engine.setWorld({});
  CHECK_FALSE(match.engine.nextActivity());
  match.engine.setWorld(*read);
  match.run(6);
  CHECK(match.printed.back() == "true");

  const auto readWith = [&](std::string_view right, std::string_view wrong) {
    return demo::worldFromJson(std::string(json).replace(json.find(right), right.size(), wrong));
  };
  CHECK_FAILS(demo::worldFromJson(json.substr(0, json.size() - 1)), "not valid JSON");
  CHECK_FAILS(demo::worldFromJson("[]"), "world must be an object");
  CHECK_FAILS(readWith(R"("target":1)", R"("target":2)"),
              "world.duel.projectiles[0].target must be a whole number from 0 to 1");
  CHECK_FAILS(readWith("-2147483648", "-2147483649"), "world.duel.wizards[1].health must be a whole number");
  CHECK_FAILS(readWith(R"("thrown":100000)", R"("thrown":9223372036854775807)"), "thrown must be a whole number");
  CHECK_FAILS(readWith("thunder", "boom"), "world.duel.noises[0].sound must be a name");
  CHECK_FAILS(readWith(R"("wizards":[)", R"("wizards":[{},)"), "world.duel.wizards must be a list of 2");
  CHECK_FAILS(readWith(R"("dust")", "7"), "world.particles[0].name must be a text");
}

TEST_CASE("heal adds the average of agility and wisdom") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  match.cast("heal", 0);
  match.cast("heal", 1);
  match.run();
  CHECK(match.wizard(0).health == 54);
  CHECK(match.wizard(1).health == 57);
}

TEST_CASE("poison works over time, and through a shield") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  match.cast("shield", 1);
  match.cast("poison", 0);
  for (const int health : {50, 48, 46, 44, 42, 40, 40}) {
    match.run(5);
    CHECK(match.wizard(1) == demo::Wizard{health, 20, 9});
  }
}

TEST_CASE("a shield waits for a blow on its own wizard, and softens only that one") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  match.cast("shield", 1);
  match.cast("fireball", 1);
  match.run(100);
  CHECK(match.wizard(0).health == 45 - (26 - 7));
  CHECK(match.engine.scripts().instances().at(0).event == "blow on 1");
  for (const int health : {50 - (26 - 20), 44 - (26 - 5)}) {
    match.cast("fireball", 0);
    match.run(12);
    CHECK(match.wizard(1) == demo::Wizard{health, 5, 9});
  }
}

TEST_CASE("haste dodges a fireball that is already in the air") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  match.cast("fireball", 0);
  match.run(4);
  match.cast("haste", 1);
  match.run(60);
  CHECK(match.printed.at(2) == "  Red dodges the fireball.");
  CHECK(match.wizard(1) == demo::Wizard{50, 5, 9});
}

TEST_CASE("drain moves health, and lightning strikes three times") {
  Match match(GENERATE(Tier::fast, Tier::reference));
  match.cast("drain", 0);
  match.run(10);
  CHECK(match.wizard(0).health == 45 + 9);
  CHECK(match.wizard(1).health == 50 - 9);

  match.cast("lightning", 0);
  int blows = 0;
  for (int frame = 0; frame < 20; ++frame) {
    const int before = match.wizard(1).health;
    match.run();
    blows += match.wizard(1).health < before ? 1 : 0;
  }
  CHECK(blows == 3);
}

TEST_CASE("the piped demo shows the dungeon, and then a duel with every spell") {
  const test::TemporaryFolder folder;
  const test::Outcome outcome = test::shell(folder, "timeout 60 pxd-demo " + test::shellQuoted(scriptPath("")));
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  CHECK(outcome.out.find('\x1b') == std::string::npos);
  std::size_t position = 0;
  for (const char* part :
       {"== The dungeon ==", "Spikes shoot", "hp: 65", "brass key", "a second push", "grinds open", "128 in each frame",
        "== The wizard duel ==", "Blue casts heal: health goes from 45 to 54.", "wins the duel."}) {
    CAPTURE(part, outcome.out);
    position = outcome.out.find(part, position);
    REQUIRE(position != std::string::npos);
  }
  for (const auto& spell : std::filesystem::directory_iterator(scriptPath("spells")))
    CHECK_CONTAINS(outcome.out, " casts " + spell.path().stem().string());
}

TEST_CASE("a file in the folder is a new spell") {
  const std::string page = test::readAll(PXD_SOURCE_DIR "/docs/duel.md");
  const std::size_t start = page.find("import \"../rules.prg\";");
  const test::Outcome swap = playWithSpell("swap.prg", page.substr(start, page.find("```", start) - start));
  CHECK(swap.status == 0);
  CHECK_CONTAINS(swap.out, "swaps lives.");

  const test::Outcome endless =
      playWithSpell("spin.prg", R"(program spin trigger_on("spin") { print("Round it goes."); for (;;) {} })");
  CHECK(endless.status == 0);
  CHECK_CONTAINS(endless.out, "Round it goes.");
}

TEST_CASE("a wrong spell says what is wrong with it") {
  const auto errorOf = [](std::string_view text) {
    const test::Outcome outcome = playWithSpell("oops.prg", fmt::format("import \"../engine.prg\";\n{}", text));
    CHECK(outcome.status == 1);
    return outcome.err;
  };
  CHECK_CONTAINS(errorOf(R"(program oops trigger_on("oops") { setHelth(0, 1); })"), "spells/oops.prg:2:35: error:");
  CHECK_CONTAINS(errorOf(R"(program oops trigger_on("ops") { setHealth(0, 1); })"), "nothing here can be cast");
  CHECK_CONTAINS(errorOf(R"(program oops trigger_on("oops") { setHealth(2, 1); })"), "there is no wizard 2");
}
