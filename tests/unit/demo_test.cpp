#include "engine/engine.hpp"
#include "support/catch.hpp"
#include "support/command.hpp"

#include <fmt/core.h>

using pxd::Tier;
using test::Lines;
using namespace std::chrono_literals;

namespace {

constexpr std::string_view externs = R"(
  .extern int getHealth(int w) .extern int getWisdom(int w) .extern int getAgility(int w)
  .extern void setHealth(int w, int n) .extern void setWisdom(int w, int n) .extern void setAgility(int w, int n)
  .extern void playSound(int s) .extern void spawnParticles(int p) .extern latent bool throwProjectile(int w, int p))";

constexpr std::string_view throwAtRed = "iconst_1 iconst_1 call_host throwProjectile cast_booltostring print";

std::string scriptPath(std::string_view name) { return fmt::format("{}/scripts/{}", PXD_SOURCE_DIR, name); }
std::string programOf(std::string_view body) {
  return fmt::format("{}\n.program p .trigger_on_init {} .end_program", externs, body);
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
  void run(int frames = 1) {
    for (int i = 0; i < frames; ++i) engine.runFrame(100ms);
  }
  const demo::Wizard& wizard(std::size_t number) const { return engine.world().duel.wizards.at(number); }

  Lines printed;
  demo::Engine engine;
};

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
  CHECK_CONTAINS(test::readAll(PXD_SOURCE_DIR "/docs/duel.md"), spell);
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
                  externs, throwAtRed)));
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
