// A stored lambda never becomes another in silence.

#include "support/patched_game.hpp"

using test::Lines;
using test::PatchedGame;

namespace {

std::string showing(const std::string& declarations, const std::string& shown) {
  return declarations + test::initProgram("while (true) { sleep(0); print(" + shown + "); }");
}

std::string priceMap(const std::string& entries) {
  return showing("map<string, function<int(int)>> price = {" + entries + "};", R"(price["member"](100))");
}

std::string stepList(const std::string& items) {
  return showing("int gold = 10; int hp = 20; function<int()>[] steps = [" + items + "];", "[steps[0](), steps[1]()]");
}

} // namespace

TEST_CASE("a patch pairs lambdas by their keys") {
  PatchedGame game(priceMap(R"("member": (p) => p - 10, "staff": (p) => p - 20)"), 1);
  const std::string edited = GENERATE(R"("staff": (p) => p - 40, "member": (p) => p - 20)",
                                      R"("guest": (p) => p - 10, "member": (p) => p - 20, "staff": (p) => p)",
                                      R"("member": (p) => p - 20, "staff": (p) => p - 10)");
  CHECK(game.patch(priceMap(edited)).doubts.empty());
  CHECK(game.next(1) == Lines{"80"});
}

TEST_CASE("a patch pairs lambdas by the text, the enum or the variable that they are stored with") {
  const auto [before, after] = GENERATE(table<std::string, std::string>({
      {R"(all = [Opt("a", () => 1), Opt("b", () => 2)]; f = all[0].act;)",
       R"(all = [Opt("b", () => 1), Opt("a", () => 3)]; f = all[1].act;)"},
      {R"(add("a", () => 1); add("b", () => 2); f = all[0].act;)", R"(add("b", () => 1); add("a", () => 3);)"},
      {"acts[K.a] = () => 1; acts[K.b] = () => 2; f = acts[K.a];", "acts[K.b] = () => 1; acts[K.a] = () => 3;"},
      {"acts = {K.a: () => 1, K.b: () => 2}; f = acts[K.a];", "acts = {K.b: () => 1, K.a: () => 3};"},
      {"f = () => 1; g = () => 2;", "g = () => 4; f = () => 3;"},
  }));
  const auto source = [](const std::string& members, const std::string& body) {
    return "enum K { " + members + R"( } struct Opt { string text; function<int()> act; }
        Opt[] all; map<K, function<int()>> acts; function<int()> f; function<int()> g;
        void add(string text, function<int()> act) { push(all, Opt(text, act)); }
        void fill() { )" +
           body + " }" + test::initProgram("fill(); while (true) { sleep(0); print(f()); }");
  };
  PatchedGame game(source("a, b", before), 1);
  CHECK(game.patch(source("b, a", after)).doubts.empty());
  CHECK(game.next(1) == Lines{"3"});
}

TEST_CASE("a lambda keeps its old code if a patch replaces it with one of another key") {
  PatchedGame game(priceMap(R"("guest": (p) => p, "member": (p) => p - 10)"), 1);
  const Lines doubts = game.patch(priceMap(R"("guest": (p) => p, "thief": (p) => p - 100)")).doubts;
  REQUIRE(doubts.size() == 1);
  CHECK_CONTAINS(doubts[0], "'price (lambda 2)' keeps its old code");
  CHECK(game.next(1) == Lines{"90"});
}

TEST_CASE("a patch pairs the lambdas of a list by what they use, and follows the edit of one") {
  PatchedGame game(stepList("() => gold + 1, () => hp + 1"), 1);
  CHECK(game.patch(stepList("() => hp + 2, () => gold + 2")).doubts.empty());
  CHECK(game.next(1) == Lines{"[12, 22]"});
  CHECK(game.patch(stepList("() => hp + 2, () => gold * 5")).doubts.empty());
  CHECK(game.next(1) == Lines{"[50, 22]"});
}

TEST_CASE("a patch reports the lambdas that it pairs by a guess") {
  const auto [edited, guesses, shown] = GENERATE(table<std::string, std::size_t, std::string>({
      {"() => 3, () => 4", 2, "[3, 4]"},
      {"() => 1, () => gold", 1, "[1, 10]"},
      {"() => 1, () => 5, () => 2", 2, "[1, 2]"},
  }));
  PatchedGame game(stepList("() => 1, () => 2"), 1);
  const Lines doubts = game.patch(stepList(edited)).doubts;
  REQUIRE(doubts.size() == guesses);
  CHECK_CONTAINS(doubts[0], "which is a guess");
  CHECK(game.next(1) == Lines{shown});
}
