// Patches and restores of a game that has several modules.

#include "support/patched_game.hpp"

namespace {

using test::Lines;

pxd::VerifiedModule ticking(const std::string& text) {
  return test::compiledSource(test::initProgram("while (true) { sleep(0); print(\"" + text + "\"); }"));
}

} // namespace

TEST_CASE("several modules are reloaded together, or none is") {
  test::Game game;
  game.load(ticking("a"), "first");
  game.load(ticking("b"), "second");
  game.run();
  const std::string before = *game.scripts.save();
  const pxd::VerifiedModule faulty = test::compiledSource("int zero; int bad = 1 / zero;");
  CHECK_CONTAINS(test::messageOf(game.scripts.reloadAll({{ticking("A"), "first"}, {faulty, "second"}})), "zero");
  CHECK_CONTAINS(test::messageOf(game.scripts.reloadAll({{ticking("A"), "first"}, {ticking("B"), "first"}})), "twice");
  CHECK(*game.scripts.save() == before);
  const auto reports = game.scripts.reloadAll({{ticking("B"), "second"}, {ticking("A"), "first"}});
  REQUIRE_OK(reports);
  CHECK(reports->at(0).module == "second");
  game.run();
  CHECK(game.printed == Lines{"A", "B"});
}

TEST_CASE("a restore names the modules that came from the save alone, and can leave them out") {
  test::Game before;
  before.load(ticking("game"), "game");
  before.load(ticking("mod"), "mod");
  before.run();
  const bool keeps = GENERATE(true, false);
  test::Game after;
  after.load(ticking("game"), "game");
  Lines asked;
  pxd::RestoreOptions options;
  options.keepModule = [&](std::string_view name) { return asked.emplace_back(name), keeps; };
  const auto restored = after.scripts.restore(*before.scripts.save(), options);
  REQUIRE_OK(restored);
  CHECK(asked == Lines{"mod"});
  CHECK((keeps ? restored->fromSaveAlone : restored->leftOut) == Lines{"mod"});
  CHECK((keeps ? restored->leftOut : restored->fromSaveAlone).empty());
  after.run();
  CHECK(after.printed == (keeps ? Lines{"game", "mod"} : Lines{"game"}));
  CHECK(after.scripts.modules() == after.printed);
}

TEST_CASE("a module that is left out needs no bindings, and one that joined its instance goes on") {
  test::Game before;
  before.scripts.bind("special", [] {});
  before.load(test::compiledSource("extern void special(); program work { sleep(9999); special(); }"), "mod");
  const pxd::VerifiedModule own = test::compiledSource(R"(program follow(task other) { join(other); print("on"); })");
  before.load(own, "game");
  before.scripts.start("follow", pxd::InstanceHandle(before.scripts.start("work")));
  before.run();

  test::Game after;
  after.load(own, "game");
  pxd::RestoreOptions options;
  options.keepModule = [](std::string_view /*name*/) { return false; };
  REQUIRE_OK(after.scripts.restore(*before.scripts.save(), options));
  after.run(2);
  CHECK(after.printed == Lines{"on"});
}

TEST_CASE("a mod that fills its memory cannot make the game's save fail") {
  pxd::Limits limits;
  limits.fileSize = 4 << 10;
  limits.managerMemory = 1 << 20;
  test::Game game(pxd::Tier::fast, limits);
  game.load(test::compiledSource(R"(float[][] hoard;
      program p trigger_on_init { while (true) { float[] row; for (int i = 0; i < 64; i++) { push(row, random()); } push(hoard, row); } })"));
  game.scripts.setOpcodeBudget(100'000);
  game.finish();
  REQUIRE(game.printed.size() == 1);
  CHECK_CONTAINS(game.printed[0], "memory");
  const auto saved = game.scripts.save();
  REQUIRE_OK(saved);
  CHECK(saved->size() > limits.managerMemory / 2);
  REQUIRE_OK(game.scripts.restore(*saved));
}

TEST_CASE("many globals keep their values in any new order, and are found among those of other modules") {
  constexpr int count = 300;
  const int stride = GENERATE(1, 7, count - 1);
  std::string before;
  std::string after = "int added = 5;";
  for (int i = 0; i < count; ++i) {
    before += "int g" + std::to_string(i) + " = " + std::to_string(i) + ";";
    if (i != 100) after += "int g" + std::to_string(i * stride % count) + " = -1;";
  }
  test::Game game;
  game.load(test::compiledSource("int g0 = 1000;"), "first");
  game.load(test::compiledSource(before), "many");
  game.load(test::compiledSource("int g0 = 2000;"), "last");
  const auto report = game.scripts.reload(test::compiledSource(after), "many");
  REQUIRE_OK(report);
  const int dropped = 100 * stride % count;
  CHECK(report->newGlobals == Lines{"added"});
  CHECK(report->droppedGlobals == Lines{"g" + std::to_string(dropped)});
  for (int i = 1; i < count; ++i) {
    const auto value = game.scripts.global<int>("g" + std::to_string(i));
    CHECK((i == dropped ? !value : value && *value == i));
  }
  CHECK_FAILS(game.scripts.global<int>("g0"), "write 'first:g0' or 'many:g0'");
  CHECK(*game.scripts.global<int>("many:g0") == 0);
  CHECK(*game.scripts.global<int>("last:g0") == 2000);
}
