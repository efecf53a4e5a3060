// An enum's value is its member's name, wherever it is stored and whatever a patch does to the numbers.

#include "support/patched_game.hpp"

#include <fmt/core.h>

namespace {

using test::initProgram;
using test::Lines;
using test::PatchedGame;

constexpr const char* fruitBefore = "enum Fruit { apple, pear, plum }\n";
constexpr const char* fruitAfter = "enum Fruit { plum, fig, apple, pear }\n";

enum class Fruit : std::uint8_t { apple, pear, plum };

void declareFruit(pxd::ScriptManager& scripts, const pxd::EnumOptions& options = {}) {
  scripts.declareEnum<Fruit>("Fruit", {{"apple", Fruit::apple}, {"pear", Fruit::pear}, {"plum", Fruit::plum}}, {},
                             options);
}

} // namespace

TEST_CASE("enums follow their names in globals, locals, lists and the arguments of calls") {
  const std::string code = R"(
      Fruit best; Fruit[][] crates;
      void show(Fruit given) {
        Fruit own = Fruit.plum; Fruit[] bag = [Fruit.pear, given];
        while (true) { sleep(0); print($"{best} {crates} {given} {own} {bag} {best == Fruit.pear}"); }
      })" + initProgram("best = Fruit.pear; crates = [[Fruit.apple], [], [Fruit.plum]]; show(Fruit.apple);");
  PatchedGame game;
  game.scripts.setOpcodeBudget(pxd::unlimited);
  game.begin(fruitBefore + code, 2);
  const Lines before = game.printed;
  REQUIRE(before.size() == 1);
  const pxd::ReloadReport report = game.patch(fruitAfter + code);
  CHECK(game.next(1) == before);
  CHECK(report.convertedGlobals == Lines{"best", "crates"});
  CHECK(report.stayed.empty());
  CHECK(report.doubts.empty());
}

TEST_CASE("renumbering an enum changes nothing that a script prints, at whichever opcode it stands") {
  const std::string code = R"(
      Fruit best; Fruit[] bag;
      Fruit after(Fruit given) {
        if (given == Fruit.apple) { return Fruit.pear; }
        return given == Fruit.pear ? Fruit.plum : Fruit.apple;
      }
      bool same(Fruit one, Fruit other) { sleep(0); return one == other; }
      program eat(Fruit what) { print(what); }
      program hear(Fruit what) trigger_on("ripe") { print(what); }
      program p trigger_on_init {
        best = Fruit.plum;
        for (int i = 0; i < 2; i++) {
          Fruit own = after(best); push(bag, own); best = after(own);
          print($"{best} {same(own, after(after(after(own))))} {contains(bag, Fruit.apple)} {[own, Fruit.plum]}");
          for (Fruit each : bag) { join(spawn eat(each)); }
          emit("ripe", i == 0 ? own : Fruit.pear); sleep(500);
        }
      })";
  const pxd::Tier tier = GENERATE(pxd::Tier::fast, pxd::Tier::reference);
  const pxd::VerifiedModule before = test::compiledSource(fruitBefore + code);
  const pxd::VerifiedModule after = test::compiledSource(fruitAfter + code);
  for (int frames = 0, running = 1; running != 0; ++frames) {
    INFO("after " << frames << " opcodes");
    test::Game game(tier);
    game.scripts.setOpcodeBudget(1);
    game.load(before);
    game.run(frames);
    running = game.scripts.hasRunningPrograms() ? 1 : 0;
    game.scripts.setOpcodeBudget(128);
    const auto report = game.scripts.reload(after, "test");
    REQUIRE_OK(report);
    CHECK(report->doubts.empty());
    game.finish();
    REQUIRE(game.printed == Lines{"pear true true [apple, plum]", "apple", "apple", "apple true true [plum, plum]",
                                  "apple", "plum", "pear"});
  }
}

TEST_CASE("an instance that has not run keeps the meaning of its arguments") {
  const std::string code = R"(program eat(Fruit what, Fruit[] more) { print($"{what} {more}"); })" +
                           initProgram("spawn eat(Fruit.pear, [Fruit.plum]);");
  PatchedGame game(fruitBefore + code, 1);
  game.patch(fruitAfter + code);
  CHECK(game.next(1) == Lines{"pear [plum]"});
}

TEST_CASE("a function that returns after a patch gives its old caller the member that it means") {
  const std::string pick = "Fruit pick() { sleep(20); return Fruit.pear; }";
  PatchedGame game(fruitBefore + pick + "program old trigger_on_init { print(pick()); print(pick()); }", 1);
  game.patch(fruitAfter + pick);
  CHECK(game.next(6) == Lines{"pear", "pear"});
}

TEST_CASE("old code and new code share a global and events, each in its own numbers") {
  const std::string shared = R"(Fruit best = Fruit.pear; Fruit[] bag = [Fruit.apple];
                                void tell(Fruit what) { print($"told {what}"); })";
  PatchedGame game(fruitBefore + shared + R"(
      program old trigger_on_init {
        sleep(0); print($"old {best} {bag}"); best = Fruit.plum; bag[0] = Fruit.pear; push(bag, Fruit.plum);
        tell(Fruit.apple); emit("picked", Fruit.pear);
      })",
                   1);
  game.patch(fruitAfter + shared +
             R"(program hear(Fruit what) trigger_on("picked") { print($"new {what} {best} {bag}"); })");
  CHECK(game.next(2) == Lines{"old pear [apple]", "told apple", "new pear plum [pear, plum]"});
}

TEST_CASE("a member that is gone is reported, and becomes no other member") {
  const std::string code = "Fruit best;" + initProgram(R"(Fruit own = Fruit.pear; best = own;
      while (true) { sleep(0); print($"{best == Fruit.plum} {best == Fruit.apple} {own == best}"); })");
  PatchedGame game(fruitBefore + code, 1);
  std::string edited = "enum Fruit { apple, plum }\n" + code;
  edited.replace(edited.find("Fruit.pear"), 10, "Fruit.plum");
  const pxd::ReloadReport report = game.patch(edited);
  const std::string fate = fmt::format(" held Fruit.pear, which is gone; it now holds {}, which is no member",
                                       *game.scripts.global<int>("best"));
  CHECK(report.doubts == Lines{"'best'" + fate, "'own'" + fate});
  CHECK(game.next(1) == Lines{"false false true"});
}

TEST_CASE("a member is renamed by giving it both names for one patch") {
  const std::string code = "Fruit best = Fruit.plum;" + initProgram("while (true) { sleep(0); print(best); }");
  PatchedGame game(fruitBefore + code, 1);
  CHECK(game.patch("enum Fruit { damson = 7, plum = 7 }" + code).doubts.empty());
  CHECK(game.next(1) == Lines{"damson"});
}

TEST_CASE("a number that becomes an enum keeps its number, and the report says what cannot be known") {
  const std::string loop = initProgram("while (true) { sleep(0); print(best); }");
  PatchedGame game("int best = 2;" + loop, 1);
  const pxd::ReloadReport report = game.patch(fruitAfter + ("Fruit best;" + loop));
  REQUIRE(report.doubts.size() == 1);
  CHECK_CONTAINS(report.doubts[0], "cannot be known which member of Fruit it meant");
  CHECK(game.next(1) == Lines{"apple"});
}

TEST_CASE("a member that is gone does not become the next that is added") {
  const std::string loop = initProgram("while (true) { sleep(0); print(best); }");
  PatchedGame game(fruitBefore + ("Fruit best = Fruit.plum;" + loop), 1);
  CHECK(game.patch("enum Fruit { apple, pear } Fruit best;" + loop).doubts.size() == 1);
  const std::string number = std::to_string(*game.scripts.global<int>("best"));
  game.patch("enum Fruit { apple, pear, fig, rotten = -1 } Fruit best;" + loop);
  CHECK(game.next(1) == Lines{number});
  // Unless it is given that number, and then the report says so.
  CHECK(game.patch("enum Fruit { apple, pear, fig, rotten = -1, damson = " + number + " } Fruit best;" + loop).doubts ==
        Lines{"'best' holds " + number + ", which was no member of Fruit, and is Fruit.damson now"});
  CHECK(game.next(1) == Lines{"damson"});
}

TEST_CASE("members that different patches remove stay apart") {
  const std::string loop = initProgram(R"(while (true) { sleep(0); print($"{length(m)} {m[x]} {m[y]} {x == y}"); })");
  PatchedGame game("enum K { a, b, c } map<K, int> m = {K.a: 1, K.b: 2, K.c: 3}; K x = K.b; K y = K.c;" + loop, 1);
  game.patch("enum K { a, c } map<K, int> m; K x; K y;" + loop);
  game.patch("enum K { a } map<K, int> m; K x; K y;" + loop);
  CHECK(game.next(1) == Lines{"3 2 3 false"});
}

TEST_CASE("two names of one number that part are in the report") {
  PatchedGame game("enum Act { first = 0, intro = 0 } Act now = Act.intro;", 1);
  CHECK(game.patch("enum Act { first, intro } Act now;").doubts ==
        Lines{"'now' held Act.first, which had one number with intro; they differ now, and it is taken for the first"});
}

TEST_CASE("an enum that becomes a number while its members change is in the report") {
  PatchedGame game(std::string(fruitBefore) + R"(Fruit best; void tell(Fruit what) { print(what); }
                   program old trigger_on_init { sleep(0); tell(Fruit.plum); })",
                   1);
  const pxd::ReloadReport report =
      game.patch(std::string(fruitAfter) + "int best; void tell(int what) { print((Fruit)what); }");
  REQUIRE(report.doubts.size() == 1);
  CHECK_CONTAINS(report.doubts[0], "'best' is no Fruit any more, so it keeps its number");
  CHECK(game.next(1) == Lines{"plum"});
}

TEST_CASE("old code that knows an enum only as a number is in the report of each patch that renumbers it") {
  PatchedGame game("int best; program old trigger_on_init { sleep(999); best = 1; }", 1);
  game.patch(std::string(fruitBefore) + "Fruit best;");
  CHECK(game.patch(std::string(fruitAfter) + "Fruit best;").doubts ==
        Lines{"old code that still runs knows 'best' only as a number, so it may take one member for another"});
}

TEST_CASE("old code is told of a member that it lacks, which stays what it is") {
  PatchedGame game(std::string(fruitBefore) + "Fruit best; program old trigger_on_init { sleep(20); print(best); }", 1);
  game.patch(std::string(fruitAfter) +
             "Fruit best; program added trigger_on_init { best = Fruit.fig; sleep(40); print(best); }");
  CHECK(game.next(5) == Lines{"-1", "fig"});
  CHECK_CONTAINS(game.log.back(), "'best' gives Fruit.fig to old code, which lacks that member and reads it as -1");
}

TEST_CASE("a module whose enum differs from the engine's does not load") {
  test::Game game;
  declareFruit(game.scripts);
  game.scripts.bind("eat", [](Fruit /*fruit*/) {});
  const std::string code = "extern void eat(Fruit fruit);" + initProgram("eat(Fruit.pear);");
  const pxd::VerifiedModule stale = test::compiledSource(fruitAfter + code);
  CHECK_CONTAINS(test::messageOf(game.scripts.load(stale)), "Fruit.plum is 0, but the engine's Fruit.plum is 2");
  game.load(test::compiledSource("enum Fruit { apple, pear }" + code));
  CHECK_CONTAINS(test::messageOf(game.scripts.reload(stale, "test")), "but the engine's Fruit.plum is 2");
}

TEST_CASE("a save from before the engine renumbered an enum calls it with the member that was meant") {
  enum class Older : std::uint8_t { plum, fig, apple, pear };
  const std::string eat = "extern void eat(Fruit fruit);";
  const std::string kept = initProgram("Fruit own = Fruit.pear; sleep(0); eat(own);");
  test::Game before;
  before.scripts.bind("eat", [](Older /*fruit*/) {});
  before.load(
      test::compiledSource(fruitAfter + eat + kept + "program old trigger_on_init { sleep(0); eat(Fruit.plum); }"));
  before.run();

  test::Game after(GENERATE(pxd::Tier::fast, pxd::Tier::reference));
  std::vector<Fruit> eaten;
  declareFruit(after.scripts);
  after.scripts.bind("eat", [&](Fruit fruit) { eaten.push_back(fruit); });
  const std::string refusal = test::messageOf(after.scripts.restore(*before.scripts.save()));
  CHECK_CONTAINS(refusal, "in the module 'test', the script's Fruit.");
  CHECK_CONTAINS(refusal, "but the engine's Fruit.plum is 2");
  after.load(test::compiledSource(fruitBefore + eat + kept));
  REQUIRE_OK(after.scripts.restore(*before.scripts.save()));
  after.run();
  CHECK(eaten == std::vector{Fruit::pear, Fruit::plum});
}

TEST_CASE("an engine can ask that its functions get members only") {
  const bool membersOnly = GENERATE(false, true);
  test::Game game(GENERATE(pxd::Tier::fast, pxd::Tier::reference));
  int calls = 0;
  declareFruit(game.scripts, {.membersOnly = membersOnly});
  game.scripts.bind("eat", [&](Fruit /*fruit*/) { ++calls; });
  game.scripts.bind("store", [&](int /*shelf*/, const std::vector<Fruit>& /*fruits*/) { ++calls; });
  game.load(test::compiledSource(R"(
      extern void eat(int fruit); extern void store(int shelf, int[] fruits);
      program fair trigger_on_init { eat(2); store(9, [0, 1]); }
      program one trigger_on_init { eat(3); }
      program many trigger_on_init { store(0, [1, 77]); })"));
  game.run();
  CHECK(calls == (membersOnly ? 2 : 4));
  REQUIRE(game.printed.size() == (membersOnly ? 2 : 0));
  if (!membersOnly) return;
  CHECK_CONTAINS(game.printed[0], "argument 1 of 'eat' is 3, which is no member of Fruit");
  CHECK_CONTAINS(game.printed[1], "argument 2 of 'store' holds 77, which is no member of Fruit");
}
