// What a patch does to the values of variables and constants.

#include "support/patched_game.hpp"

#include <pxd/assembler.hpp>

namespace {

using test::initProgram;
using test::Lines;
using test::PatchedGame;

} // namespace

TEST_CASE("a variable whose type widens keeps its value") {
  const std::string loop = R"(while (true) { sleep(0); print($"{coins / 2} {grid} {seen} {own / 2} {row}"); })";
  PatchedGame game(
      "int coins; int[][] grid; bool seen;" +
          initProgram("int own = 3; int[] row = [5]; coins = 7; grid = [[1, 2], [], [3]]; seen = true;" + loop),
      1);
  const pxd::ReloadReport report =
      game.patch("float coins; float[][] grid; int seen;" + initProgram("float own = 0; float[] row;" + loop));
  CHECK(game.next(1) == Lines{"3.5 [[1, 2], [], [3]] 1 1.5 [5]"});
  CHECK(report.convertedGlobals == Lines{"coins", "grid", "seen"});
  CHECK(report.newGlobals.empty());
  CHECK(report.droppedGlobals.empty());
}

TEST_CASE("old code goes on using a widened global, and a read that loses something is logged") {
  PatchedGame game("int coins = 4; program old trigger_on_init { sleep(0); coins++; sleep(20); print(coins); }", 1);
  game.patch("float coins; program added trigger_on_init { print(coins); coins += 0.5; }");
  CHECK(game.next(3) == Lines{"5", "5"});
  CHECK_CONTAINS(game.log.back(), "'coins' holds 5.5, which old code reads as 5");
}

TEST_CASE("every value that is lost is in the report") {
  PatchedGame game("float speed = 1.5;" + initProgram(R"(
      float part = speed; string name = "a" + part; int kept = 3;
      while (true) { sleep(0); print(name + part + kept++); })"),
                   1);
  const pxd::ReloadReport report = game.patch(
      "int speed = 9;" + initProgram("int part = speed; int kept; while (true) { sleep(0); print(part + kept++); }"));
  CHECK(report.droppedGlobals == Lines{"speed"});
  REQUIRE(report.moved.size() == 1);
  CHECK(report.moved[0].lost == Lines{"part", "name"});
  CHECK_CONTAINS(toString(report), "'part' was a float and is an int now, and its value is lost");
  CHECK_CONTAINS(toString(report), "'name' is gone, and its value is lost");
  CHECK(game.next(1) == Lines{"3"});
}

TEST_CASE("a value that is lost in a later move is logged") {
  PatchedGame game(initProgram(R"(int n = random(1, 1); wait("go"); sleep(0); print(n);)"), 1);
  CHECK(game.patch(initProgram("sleep(0); print(0);")).stayed.size() == 1);
  game.scripts.emit("go");
  CHECK(game.next(2) == Lines{"0"});
  CHECK_CONTAINS(game.log.back(), "'n' is gone, and its value is lost");
}

TEST_CASE("local constants take their new values") {
  const auto version = [](const std::string& n) {
    return "const int BASE = " + n + ";" +
           initProgram("const int[] costs = [" + n + ", 2 * " + n + "]; const float rate = " + n +
                       R"( / 2.0; const string label = "x)" + n + R"("; const int more = BASE + 1;
                       const int[][] nested = [costs, [more]];
                       while (true) { sleep(0); print($"{costs} {rate} {label} {more} {nested}"); })");
  };
  PatchedGame game(version("1"), 1);
  const pxd::ReloadReport report = game.patch(version("5"));
  CHECK(game.next(1) == Lines{"[5, 10] 2.5 x5 6 [[5, 10], [6]]"});
  REQUIRE(report.moved.size() == 1);
  CHECK(report.moved[0].reason.empty());
}

TEST_CASE("a local constant that was computed from a variable keeps its value") {
  const std::string code =
      "int turn;" + initProgram("turn = 4; const int began = turn; turn++; sleep(0); print(began);");
  PatchedGame game(code, 1);
  game.patch("int other;" + code);
  CHECK(game.next(1) == Lines{"4"});
}

TEST_CASE("a binary and its listing say which locals are constants") {
  const pxd::VerifiedModule module =
      test::compiledSource(initProgram("const int[] costs = [1]; int[] paid; sleep(0); print(costs); print(paid);"));
  const std::string listing = pxd::disassemble(module);
  CHECK_CONTAINS(listing, "const int[] costs");
  for (const pxd::VerifiedModule& copy : {test::assembled(listing), *pxd::loadModule(test::bytesOf(module), "test")}) {
    const std::vector<pxd::LocalName>& locals = copy.module().routines.at(0).locals;
    REQUIRE(locals.size() == 2);
    for (const pxd::LocalName& local : locals) CHECK(local.constant == (local.name == "costs"));
  }
}

TEST_CASE("a patch works when scripts hold more than half of the manager's memory") {
  pxd::Limits limits;
  limits.managerMemory = 1 << 20;
  PatchedGame game(limits);
  const std::string fill = initProgram("for (int i = 0; i < 20; i++) { int[] row = [i]; for (int k = 0; k < 12; k++) { "
                                       "row += row; } push(rows, row); }");
  game.scripts.setOpcodeBudget(pxd::unlimited);
  game.begin("int[][] rows;" + fill, 1);
  REQUIRE(game.printed.empty());
  REQUIRE(game.scripts.memoryUsed() > limits.managerMemory / 2);
  game.patch(GENERATE("int[][] rows;", "float[][] rows;") + initProgram("") +
             "program show trigger_on_init { print(rows[19][0]); }");
  CHECK(game.next(1) == Lines{"19"});
  CHECK(game.scripts.memoryUsed() <= limits.managerMemory);
}

TEST_CASE("a patch that converts a shared list leaves a game that runs and can be saved") {
  pxd::Limits limits;
  limits.managerMemory = 1 << 20;
  PatchedGame game(limits);
  game.scripts.setOpcodeBudget(pxd::unlimited);
  const auto holder = [](const std::string& type, const std::string& name) {
    return type + "[][] rows; program " + name + " trigger_on_init { for (int i = 0; i < 20; i++) { " + type +
           "[] row = [i]; for (int k = 0; k < 12; k++) { row += row; } push(rows, row); }" + type +
           "[][] own = rows; sleep(0); print(own[19][0]); print(rows[7][0]); }";
  };
  game.begin(holder("int", "p"), 1);
  const std::uint64_t used = game.scripts.memoryUsed();
  REQUIRE(used > limits.managerMemory / 2);
  SECTION("it stays one list if all its holders move") {
    CHECK(game.patch(holder("float", "p")).doubts.empty());
    CHECK(game.scripts.memoryUsed() < used + used / 4);
    CHECK(game.next(1) == Lines{"19", "7"});
  }
  SECTION("old code keeps a copy of its own, and the report says that this passes the limit") {
    CHECK(game.patch("float[][] rows;").doubts ==
          Lines{"scripts now hold more than managerMemory, so one that needs more memory faults"});
    CHECK(game.scripts.memoryUsed() > limits.managerMemory);
    CHECK(game.scripts.instanceCount() == 1);
  }
}

TEST_CASE("old code reads a converted list that the manager has no room to copy") {
  pxd::Limits limits;
  limits.managerMemory = 1 << 20;
  PatchedGame game(limits);
  game.scripts.setOpcodeBudget(pxd::unlimited);
  game.begin(R"(int[][] rows; program old trigger_on_init {
      for (int i = 0; i < 20; i++) { int[] row = [i]; for (int k = 0; k < 12; k++) { row += row; } push(rows, row); }
      sleep(0); int found = rows[7][0]; print(found); })",
             1);
  game.patch("float[][] rows;");
  CHECK(game.next(1) == Lines{"7"});
}

TEST_CASE("old code keeps a global that one patch widens and the next drops") {
  PatchedGame game(
      R"(int coins = 4; int[] bag = [1]; program old trigger_on_init { sleep(20); print($"{coins} {bag}"); })", 1);
  game.patch("float coins; float[] bag; program added trigger_on_init { coins += 2; push(bag, 3); }");
  game.run();
  CHECK(game.patch("int other;").droppedGlobals == Lines{"coins", "bag"});
  CHECK(game.next(1) == Lines{"6 [1, 3]"});
}
