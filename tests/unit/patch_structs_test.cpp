// A patch changes a struct while its values are in globals, lists, maps and running calls.

#include "support/patched_game.hpp"

namespace {

using test::initProgram;
using test::Lines;
using test::PatchedGame;

bool tellsOf(const pxd::ReloadReport& report, std::string_view text) {
  return pxd::toString(report).find(text) != std::string::npos;
}

} // namespace

TEST_CASE("fields move by name wherever a struct is stored") {
  const std::string rest = R"(
      Item one; Item[] many; map<string, Item> named; struct Bag { Item[][] rows; } Bag bag;
      void show(Item given) { while (true) { sleep(0); print($"{one} {many} {named} {bag} {given}"); } })";
  PatchedGame game("struct Item { string name; int price; int gone = 1; }" + rest + initProgram(R"(
      one = Item("a", 1); many = [Item("b", 2)]; named["c"].price = 3; bag.rows = [[Item("d", 4)]]; show(Item("e", 5));)"),
                   2);
  const pxd::ReloadReport report = game.patch("struct Item { float price; vec2 at = vec2(1, 2); string name; }" + rest +
                                              initProgram("show(Item());"));
  CHECK(game.next(1) ==
        Lines{"Item(price: 1, at: (1, 2), name: a) [Item(price: 2, at: (1, 2), name: b)] "
              "{c: Item(price: 3, at: (1, 2), name: )} Bag(rows: [[Item(price: 4, at: (1, 2), name: d)]]) "
              "Item(price: 5, at: (1, 2), name: e)"});
  CHECK(tellsOf(report, "Item.gone, which is gone"));
}

TEST_CASE("an enum in a field or a key keeps its member") {
  const std::string rest = "struct Npc { Mood mood; } Npc npc; map<Mood, Npc> byMood;" + initProgram(R"(
      npc.mood = Mood.angry; byMood[Mood.angry] = npc; while (true) { sleep(0); print($"{npc} {byMood[Mood.angry]}"); })");
  PatchedGame game("enum Mood { calm, angry }" + rest, 2);
  game.patch("enum Mood { angry, wary, calm }" + rest);
  CHECK(game.next(1) == Lines{"Npc(mood: angry) Npc(mood: angry)"});
}

TEST_CASE("keys that a patch makes equal are reported") {
  PatchedGame game("struct Key { int x; int y; } map<Key, int> m = {Key(1, 1): 1, Key(1, 2): 2};", 1);
  const pxd::ReloadReport report =
      game.patch("struct Key { int x; } map<Key, int> m;" + initProgram("print(length(m));"));
  CHECK(game.next(1) == Lines{"1"});
  CHECK(tellsOf(report, "keys"));
}

TEST_CASE("a ref parameter goes back to its place after a patch") {
  const std::string rest = "void rest(ref Unit unit) { unit.health++; wait(\"up\"); unit.health++; }" +
                           initProgram("Unit[] party = [Unit(), Unit(5)]; party[1].rest(); print(party[1]);");
  PatchedGame game("struct Unit { int health; }" + rest, 1);
  CHECK(game.patch("struct Unit { int health; int mana = 3; }" + rest).stayed.empty());
  game.scripts.emit("up");
  CHECK(game.next(2) == Lines{"Unit(health: 7, mana: 3)"});
}

TEST_CASE("a new variable of a struct has its first values") {
  PatchedGame game("struct Unit { int health = 9; }" + initProgram("while (true) sleep(0);"), 1);
  game.patch("struct Unit { int health = 9; }" +
             initProgram("Unit a; Unit b = Unit(random(1, 2)); vec2 at = vec2(1, 2); while (true) { sleep(0); "
                         "print($\"{a} {b} {at}\"); }"));
  CHECK(game.next(1) == Lines{"Unit(health: 9) Unit(health: 9) (1, 2)"});
}

TEST_CASE("old code changes the same fields of a global as the newest") {
  PatchedGame game(R"(struct Unit { int gone = 4; int health; int[] log; } map<string, Unit> units;
      program old trigger_on_init {
        units["a"].health = 7; wait("go");
        units["a"].health /= 2; units["b"].health += 2; push(units["a"].log, 1); units["a"].gone++;
        print($"{units["a"].gone} {units["a"]} {remove(units, "c")}"); emit("done");
      })",
                   1);
  game.patch(R"(struct Unit { float[] log; float health; } map<string, Unit> units;
      program fresh(int unused = 0) { } program show trigger_on("done") { print(units); })");
  game.scripts.emit("go");
  CHECK(game.next(3) == Lines{"4 Unit(gone: 4, health: 3, log: [1]) false",
                              "{a: Unit(log: [1], health: 3), b: Unit(log: [], health: 2)}"});
  CHECK(std::any_of(game.log.begin(), game.log.end(),
                    [](const std::string& line) { return line.find("'gone'") != std::string::npos; }));
}

TEST_CASE("a stored function value follows its function") {
  const auto source = [](const std::string& first, const std::string& factor) {
    return "function<int(int)>[] steps; int twice(int n) { return n * " + factor +
           "; }\n"
           "void fill(int base) { " +
           first + " steps = [twice, (n) => base + n * " + factor + "]; print(((int n) => n)(0)); }" +
           initProgram("fill(100); while (true) { sleep(0); print([steps[0](1), steps[1](1)]); }");
  };
  PatchedGame game(source("", "2"), 2);
  CHECK(game.patch(source("", "3")).doubts.empty());
  CHECK(game.next(1) == Lines{"[3, 103]"});
  // A lambda that is written before it does not take its place.
  game.patch(source("print(((int n) => base - n)(1));", "3"));
  CHECK(game.next(1) == Lines{"[3, 103]"});
}

TEST_CASE("a function value whose function is gone keeps its old code, and gets the newest structs") {
  const std::string loop = initProgram("while (true) { sleep(0); print(worth(Item(price: 4))); }");
  PatchedGame game(
      "struct Item { int price; } int half(Item item) { return item.price / 2; } function<int(Item)> worth = half;" +
          loop,
      2);
  const pxd::ReloadReport report =
      game.patch("struct Item { string name; int price; } function<int(Item)> worth;" + loop);
  CHECK(game.next(1) == Lines{"2"});
  CHECK(tellsOf(report, "'half' keeps its old code"));
}

TEST_CASE("a captured struct gains a field") {
  const std::string rest = "function<string()> show; void keep(Item item) { show = () => $\"{item}\"; }" +
                           initProgram("keep(Item(1)); while (true) { sleep(0); print(show()); }");
  PatchedGame game("struct Item { int price; }" + rest, 2);
  game.patch("struct Item { int price; string name = \"new\"; }" + rest);
  CHECK(game.next(1) == Lines{"Item(price: 1, name: new)"});
}
