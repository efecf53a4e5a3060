// A restore over newer scripts, of which some cannot take over from the save's.

#include "support/catch.hpp"
#include "support/patched_game.hpp"

namespace {

using test::Lines;

pxd::VerifiedModule versionSaying(const std::string& text, const std::string& declarations = {}) {
  return test::compiledSource("int divisor = 1;" + declarations +
                              test::initProgram("divisor = 0; while (true) { sleep(0); print(\"" + text + "\"); }"));
}

/// These first values load, and fail only on the saved value of `divisor`.
const char* const dividingUpdate = "int share = 1 / divisor;";

std::string saveOfThreeModules() {
  test::Game game;
  for (const char* name : {"early", "game", "late"}) game.load(versionSaying(std::string("old ") + name), name);
  game.run();
  return *game.scripts.save();
}

} // namespace

TEST_CASE("a module whose update fails goes on in the save's code, and the others are updated") {
  const auto [update, cause] = GENERATE(table<std::string, std::string>({
      {dividingUpdate, "division by zero"},
      {"int f() { while (divisor == 0) {} return 1; } int endless = f();", "callOpcodes"},
      {"int[] f() { int[] a = [1]; while (divisor == 0) a += a; return a; } int[] huge = f();", "limit"},
      {"program idle {} int f() { while (divisor == 0) spawn idle(); return random(1, 9); } int crowd = f();",
       "instances limit"},
  }));
  pxd::Limits limits;
  limits.instances = 100;
  limits.instanceMemory = 1 << 16;
  const pxd::VerifiedModule own = versionSaying("new game", "float drawn = random();");
  test::Game game(GENERATE(pxd::Tier::fast, pxd::Tier::reference), limits);
  game.load(versionSaying("new early", update), "early");
  game.load(own, "game");
  game.load(versionSaying("new late", update), "late");
  const auto restored = game.scripts.restore(saveOfThreeModules());
  REQUIRE_OK(restored);
  REQUIRE(restored->reloads.size() == 1);
  CHECK(restored->reloads[0].module == "game");
  REQUIRE(restored->failedUpdates.size() == 2);
  CHECK(restored->failedUpdates[0].module == "early");
  CHECK(restored->failedUpdates[1].module == "late");
  CHECK_CONTAINS(restored->failedUpdates[1].error.message, cause);
  CHECK(!restored->failedUpdates[1].isLeftOut);
  CHECK_CONTAINS(game.log.back(), "'late' could not be updated, and runs on in the save's code");
  CHECK_CONTAINS(game.log.back(), cause);

  test::Game withoutUpdates(pxd::Tier::fast, limits);
  withoutUpdates.load(own, "game");
  REQUIRE_OK(withoutUpdates.scripts.restore(saveOfThreeModules()));
  CHECK(*game.scripts.stateHash() == *withoutUpdates.scripts.stateHash());
  game.run();
  CHECK(game.printed == Lines{"old early", "new game", "old late"});
}

TEST_CASE("an update whose new program cannot start is left undone") {
  pxd::Limits limits;
  limits.instances = 3;
  test::Game game(pxd::Tier::fast, limits);
  game.load(versionSaying("new game"), "game");
  game.load(versionSaying("new late", "program added trigger_on_init {}"), "late");
  const auto restored = game.scripts.restore(saveOfThreeModules());
  REQUIRE_OK(restored);
  REQUIRE(restored->failedUpdates.size() == 1);
  CHECK_CONTAINS(toString(restored->failedUpdates[0]), "cannot start 'added'");
  game.run();
  CHECK(game.printed == Lines{"old early", "new game", "old late"});
}

TEST_CASE("a restore fails, and changes nothing, if an update that the engine requires fails") {
  test::Game game;
  game.load(versionSaying("new early", dividingUpdate), "early");
  game.load(versionSaying("new game", dividingUpdate), "game");
  game.run(3);
  const std::string before = *game.scripts.save();
  pxd::RestoreOptions options;
  options.requireUpdate = [](std::string_view name) { return name == "game"; };
  CHECK_FAILS(game.scripts.restore(saveOfThreeModules(), options), "cannot give 'share' its first value");
  CHECK(*game.scripts.save() == before);
  for (const std::string& line : game.log) CHECK(line.find("runs on") == std::string::npos);
}

TEST_CASE("a module is left out if its update fails and the save's code does not fit the engine") {
  test::Game before;
  before.scripts.bind("gone", [] {});
  before.load(versionSaying("game"), "game");
  before.load(versionSaying("old mod", "extern void gone(); program other { gone(); }"), "mod");
  before.run();

  test::Game after;
  after.load(versionSaying("new mod", dividingUpdate), "mod");
  const auto restored = after.scripts.restore(*before.scripts.save());
  REQUIRE_OK(restored);
  CHECK(restored->failedUpdates.at(0).isLeftOut);
  CHECK(after.scripts.modules() == Lines{"game"});
  REQUIRE_OK(after.scripts.restore(*after.scripts.save()));
  after.run();
  CHECK(after.printed == Lines{"game"});
}
