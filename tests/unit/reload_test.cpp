#include "support/patched_game.hpp"

namespace {

using test::initProgram;
using test::Lines;

/// Runs one version for some frames, and is then given others.
struct EditedGame : test::Game {
  EditedGame(std::string_view source, int frames) : Game(GENERATE(pxd::Tier::fast, pxd::Tier::reference)) {
    scripts.bindLatent<int>("later", [this](pxd::Ticket given) { ticket = given; });
    load(test::compiledSource(source));
    run(frames);
  }

  pxd::ReloadReport edit(std::string_view source) {
    const auto report = scripts.reload(test::compiledSource(source), "test");
    REQUIRE_OK(report);
    printed.clear();
    return *report;
  }
  Lines next(int frames) {
    run(frames);
    return std::exchange(printed, {});
  }

  pxd::Ticket ticket;
};

} // namespace

TEST_CASE("an edited loop goes on at its next wake, with its counters") {
  EditedGame game(initProgram(R"(int n = 0; string who = "a" + n; while (true) { n++; print(who + n); sleep(0); })"),
                  3);
  const pxd::ReloadReport report = game.edit(initProgram(R"(
      int step = 10; float rest = random(); string who = "b"; int n = 0;
      while (true) { n += step; print(who + " " + n + " " + rest); sleep(0); })"));
  CHECK(game.next(2) == Lines{"a0 13 0", "a0 23 0"});
  REQUIRE(report.moved.size() == 1);
  CHECK(report.moved[0].to->line == 4);
  CHECK(report.moved[0].reason == "'rest' is new, and starts at zero or empty");
  CHECK(report.stayed.empty());
}

TEST_CASE("globals keep their values by name and type") {
  EditedGame game("int kept = 1; int changed = 2; int gone = 3; const int LIMIT = 4; const int[] TABLE = [1];" +
                      initProgram("kept = 5; changed = 6;"),
                  1);
  const pxd::ReloadReport report =
      game.edit(R"(int[] fresh = [7]; string changed = "s"; int kept = 1; const int LIMIT = 8; const int[] TABLE = [9];
                   program added trigger_on_init { print($"{fresh} {changed} {kept} {LIMIT} {TABLE}"); })" +
                initProgram("print(0);"));
  CHECK(game.next(1) == Lines{"[7] s 5 8 [9]"});
  CHECK(toString(report) == "reloaded 'test': 0 moved, 0 stayed\n  new globals: fresh, changed\n  dropped globals: "
                            "changed, gone\n  started: added");
}

TEST_CASE("callers and callees move together, in mid-expression and with new parameters") {
  EditedGame game("int slow(int a) { sleep(20); return a; }" + initProgram("int x = 100; print(x + slow(1));"), 1);
  SECTION("the callee is edited") {
    CHECK(game.edit("int slow(int a) { int b = 5; sleep(20); return a + b; }" +
                    initProgram("int y = 0; int x = 1; print(x + slow(1)); print(x + y);"))
              .moved.size() == 2);
    CHECK(game.next(3) == Lines{"106", "100"});
  }
  SECTION("the expression has changed, so the caller stays") {
    const auto report = game.edit("int slow(string s, int a) { sleep(20); return -a; }" +
                                  initProgram(R"(int x = 100; print(2 * slow("", 1));)"));
    REQUIRE(report.stayed.size() == 1);
    CHECK_CONTAINS(report.stayed[0].reason, "middle of an expression");
    CHECK(game.next(3) == Lines{"99"});
  }
  SECTION("the result has changed") {
    CHECK(game.edit(R"(string slow(int a) { sleep(20); return ""; })" + initProgram("int x = 100; print(x + slow(1));"))
              .stayed.size() == 2);
    CHECK(game.next(3) == Lines{"101"});
  }
}

TEST_CASE("one that cannot be matched runs on, calls new code, and moves at the next place that can") {
  EditedGame game(R"(void say() { print("old"); })" +
                      initProgram(R"(int n = 7; wait("go"); say(); sleep(0); print("old " + n);)"),
                  1);
  const auto report =
      game.edit(R"(void say() { print("new"); })" + initProgram(R"(int n = 0; sleep(0); print("new " + n);)"));
  REQUIRE(report.stayed.size() == 1);
  CHECK(report.stayed[0].instances == std::vector<pxd::InstanceHandle>{{1}});
  CHECK_CONTAINS(toString(report), "1 stayed in the old p (test.prg:2): the edited code no longer has this");
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  CHECK_CONTAINS(*pxd::inspectSave(*game.scripts.save(), ""), R"("oldVersions":1)");
  game.scripts.emit("go");
  CHECK(game.next(1) == Lines{"new"});
  CHECK_CONTAINS(*pxd::inspectSave(*game.scripts.save(), ""), R"("oldVersions":0)");
  CHECK(game.next(1) == Lines{"new 7"});
}

TEST_CASE("a sleep among several is matched only without doubt") {
  EditedGame game(initProgram("print(1); sleep(0); print(2); sleep(0); print(3); sleep(0); print(4);"), 2);
  SECTION("by what stands around it") {
    CHECK(game.edit(initProgram(
                        "print(0); sleep(0); print(1); sleep(0); print(2); sleep(5); print(3); sleep(0); print(40);"))
              .stayed.empty());
    CHECK(game.next(3) == Lines{"3", "40"});
  }
  SECTION("and not if it could be either of two") {
    const auto report =
        game.edit(initProgram("print(1); sleep(0); print(2); sleep(0); sleep(0); print(3); sleep(0); print(40);"));
    REQUIRE(report.stayed.size() == 1);
    CHECK_CONTAINS(report.stayed[0].reason, "not certain");
    CHECK(game.next(2) == Lines{"3", "40"});
  }
}

TEST_CASE("one that was preempted just after skipping a sleep is not taken to have slept") {
  for (std::uint32_t budget = 1; budget < 9; ++budget) {
    test::Game game;
    game.scripts.setOpcodeBudget(budget);
    game.load(test::compiledSource("bool no;" + initProgram("if (no) { sleep(0); } print(1);")));
    game.run();
    REQUIRE_OK(game.scripts.reload(
        test::compiledSource("bool no;" + initProgram("if (no) { sleep(0); print(2); } print(1);")), "test"));
    game.finish();
    CHECK(game.printed == Lines{"1"});
  }
}

TEST_CASE("tickets, parked and removed programs outlast a reload") {
  EditedGame game(R"(extern latent int later(); program gone trigger_on_init { sleep(30); print("still here"); }
                     program door trigger_on_click("a") { sleep(); print("old"); })" +
                      initProgram("print(later());"),
                  0);
  game.scripts.trigger(pxd::Trigger::click, "a");
  game.run();
  const auto report =
      game.edit(R"(extern latent int later(); program door trigger_on_click("b") { sleep(); print("new"); })" +
                initProgram("print(later() + 1);"));
  CHECK(report.stayed.at(0).reason == "the edited code has no 'gone'");
  REQUIRE_OK(game.scripts.resume(game.ticket, 4));
  game.scripts.trigger(pxd::Trigger::click, "b");
  CHECK(game.next(3) == Lines{"5", "new", "still here"});
}

TEST_CASE("a reload that fails changes nothing") {
  const std::string loop = initProgram("while (true) { print(n++); sleep(0); }");
  EditedGame game("int n;" + loop, 2);
  const std::string before = *game.scripts.save();
  const auto attempt = [&](const std::string& source) {
    return game.scripts.reload(test::compiledSource(source), "test");
  };
  CHECK_FAILS(attempt("int n; extern void missing();" + loop), "has not bound");
  CHECK_FAILS(attempt("int n; int f() { n = 99; spawn p(); return random(0, 9) / 0; } int bad = f();" + loop),
              "division by zero");
  CHECK_FAILS(game.scripts.reload(test::compiledSource(""), "other"), "no module 'other'");
  CHECK(*game.scripts.save() == before);
  CHECK(game.next(1) == Lines{"0", "1", "2"});
}

TEST_CASE("assembly without names moves only while its variables stay the same") {
  const auto counter = [](const std::string& body) {
    return test::assembled(".program p .trigger_on_init top: " + body + " iconst_0 sleep goto top .end_program");
  };
  test::Game game;
  game.load(counter("iinc 1 1"));
  game.run(3);
  CHECK(game.scripts.reload(counter("iload 1 cast_inttostring print"), "test")->stayed.empty());
  CHECK_CONTAINS(game.scripts.reload(counter("iinc 2 1 iinc 1 5"), "test")->stayed.at(0).reason, "no names");
  game.run();
  CHECK(game.printed == Lines{"3"});
}
