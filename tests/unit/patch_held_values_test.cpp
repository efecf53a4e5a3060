// What a script holds while it stands in a call never ends up in another variable.

#include "support/patched_game.hpp"

using test::Lines;
using test::PatchedGame;

namespace {

std::string purseScript(const std::string& body, const std::string& variables = "int gold = 100; int gems = 5;") {
  return R"(struct Bag { int gold; int gems; }
      void rest(ref int h) { wait("go"); h += 1; }
      void trade(ref int a, ref int b) { wait("go"); a += 1; b += 2; }
      int slow() { sleep(40); return 1; })" +
         test::initProgram(variables + body + R"( print($"{gold} {gems}");)");
}

Lines goOn(PatchedGame& game, int times) {
  for (int i = 0; i < times; ++i) {
    game.scripts.emit("go");
    game.run(3);
  }
  return game.next(0);
}

} // namespace

TEST_CASE("a patch that reorders calls leaves each ref argument to its own variable") {
  const int done = GENERATE(0, 1);
  PatchedGame game(purseScript("rest(gold); rest(gems);"), 1);
  goOn(game, done);
  game.patch(purseScript("rest(gems); rest(gold);"));
  CHECK(goOn(game, 2 - done) == Lines{"101 6"});
}

TEST_CASE("a caller stays in old code if a patch names another place for its ref argument") {
  const auto [before, after, result] = GENERATE(table<std::string, std::string, std::string>({
      {"rest(gold);", "rest(gems);", "101 5"},
      {"trade(gold, gems);", "trade(gems, gold);", "101 7"},
      {"Bag b = Bag(7, 20); rest(b.gold); gems = b.gems;", "Bag b = Bag(7, 20); rest(b.gems); gems = b.gems;",
       "100 20"},
      {"int[] a = [1]; int[] b = [7]; rest(a[0]); gems = b[0];",
       "int[] a = [1]; int[] b = [7]; rest(b[0]); gems = b[0];", "100 7"},
  }));
  PatchedGame game(purseScript(before), 1);
  CHECK(game.patch(purseScript(after)).stayed.size() == 1);
  CHECK(goOn(game, 1) == Lines{result});
}

TEST_CASE("a ref argument keeps its variable when a patch swaps two names, and follows one that is renamed") {
  PatchedGame game(purseScript("gems++; rest(gold);", "int gold; int gems;"), 1);
  SECTION("swapped") {
    std::string swapped = purseScript("gold++; rest(gems);", "int gems; int gold;");
    swapped.replace(swapped.find("{gold} {gems}"), 13, "{gems} {gold}");
    CHECK(game.patch(swapped).stayed.size() == 1);
  }
  SECTION("renamed") {
    std::string renamed = purseScript("gems++; rest(coins);", "int coins; int gems;");
    renamed.replace(renamed.find("{gold}"), 6, "{coins}");
    CHECK(game.patch(renamed).stayed.empty());
  }
  CHECK(goOn(game, 1) == Lines{"1 1"});
}

TEST_CASE("a caller with a ref argument moves if a patch changes only what is around it") {
  PatchedGame game(purseScript("int[] a = [1, 2]; rest(a[1]); gems = a[1];"), 1);
  CHECK(game.patch(purseScript("int more = 10; int[] a = [1, 2]; rest(a[1]); gems = a[1] + more;")).stayed.empty());
  CHECK(goOn(game, 1) == Lines{"100 13"});
}

TEST_CASE("a loop takes up a patched ref argument in its next round") {
  const std::string lists = "int[] a = [1, 2]; int[] b = [7]; for (int i = 0; i < 2; i++) ";
  PatchedGame game(purseScript(lists + "rest(a[1]); gold = a[1]; gems = b[0];"), 1);
  game.patch(purseScript(lists + "rest(b[0]); gold = a[1]; gems = b[0];"));
  CHECK(goOn(game, 2) == Lines{"3 8"});
}

TEST_CASE("an operand from one variable does not reach another after a patch") {
  PatchedGame game(purseScript("gold = gold * slow() + 1;"), 1);
  game.patch(purseScript("gems = gems * slow() + 1;"));
  CHECK(game.next(6) == Lines{"101 5"});
}
