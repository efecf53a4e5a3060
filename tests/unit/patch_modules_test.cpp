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
