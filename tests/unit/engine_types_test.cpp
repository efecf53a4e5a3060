// The engine's structs, vectors and maps on their way to and from scripts.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <cmath>
#include <map>
#include <unordered_map>

namespace shop {

struct Item {
  std::string name;
  int price = 10;
};
PXD_STRUCT(Item, name, price)

struct Line {
  std::string text;
  std::vector<Line> replies;
};
PXD_STRUCT(Line, text, replies)

struct Sight {
  double range = HUGE_VAL;
};
PXD_STRUCT(Sight, range)

struct Point {
  float x, y, z;
};
enum class Creature : std::uint32_t {};

} // namespace shop

template <> struct pxd::Convert<shop::Point> {
  static pxd::Vec3 toScript(const shop::Point& at) { return {at.x, at.y, at.z}; }
  static shop::Point fromScript(pxd::Vec3 at) {
    return {static_cast<float>(at.x), static_cast<float>(at.y), static_cast<float>(at.z)};
  }
};
template <> struct pxd::Convert<shop::Creature> {
  static pxd::Entity toScript(shop::Creature who) { return {static_cast<std::uint64_t>(who) + 1}; }
  static shop::Creature fromScript(pxd::Entity who) { return static_cast<shop::Creature>(who.id - 1); }
};

namespace {

using test::compiledSource;
using test::Lines;

struct BoundGame : test::Game {
  BoundGame() : Game(GENERATE(pxd::Tier::fast, pxd::Tier::reference)) {}

  /// Runs the body under the engine's own declarations.
  Lines play(const std::string& body, const std::string& more = "") {
    load(compiledSource(scripts.declarations() + more + "program p trigger_on_init {" + body + "}"));
    finish();
    return printed;
  }
};

} // namespace

TEST_CASE("a bound struct passes both ways, also in lists and maps") {
  BoundGame game;
  game.scripts.bind("dearer", [](const shop::Item& item) { return shop::Item{item.name + "!", item.price + 1}; });
  game.scripts.bind("index", [](const std::vector<shop::Item>& items) {
    std::unordered_map<std::string, shop::Item> byName;
    for (const shop::Item& item : items) byName[item.name] = item;
    return byName;
  });
  game.scripts.bind("total", [](const std::map<int, double>& weights) { return weights.at(1) + weights.at(2); });
  CHECK(game.play(R"(print(dearer(Item("rope"))); print(index([Item("c", 3), Item("a", 1), Item("b", 2)]));
                     print(total({2: 0.5, 1: 1.0}));)") ==
        Lines{"Item(name: rope!, price: 11)",
              "{a: Item(name: a, price: 1), b: Item(name: b, price: 2), c: Item(name: c, price: 3)}", "1.5"});
}

TEST_CASE("a field's first value may be infinite") {
  BoundGame game;
  game.scripts.declareStruct<shop::Sight>();
  CHECK(game.play("print(Sight());") == Lines{"Sight(range: inf)"});
}

TEST_CASE("converted types pass as those that scripts know") {
  BoundGame game;
  game.scripts.bind("goblin", [] { return shop::Creature{4}; });
  game.scripts.bind("lift", [](int by, shop::Point at, shop::Creature who, pxd::Vec2 shift) {
    return shop::Point{at.x + static_cast<float>(shift.y), at.y + static_cast<float>(by), static_cast<float>(who)};
  });
  CHECK(game.play("print(lift(2, vec3(1, 2, 3), goblin(), vec2(7, 8)));") == Lines{"(9, 4, 4)"});
}

TEST_CASE("a struct that differs from the engine's is refused at load, by its field") {
  BoundGame game;
  game.scripts.bind("priceOf", [](const shop::Item& item) { return item.price; });
  const auto load = [&](const std::string& fields) {
    return game.scripts.load(compiledSource("struct Item {" + fields + R"(} extern int priceOf(Item item);
        program p trigger_on_init { print(priceOf(Item(name: "a"))); })"),
                             "test");
  };
  CHECK_FAILS(load("string name;"), "'price'");
  CHECK_FAILS(load("string name; float price;"), "'price'");
  CHECK_FAILS(load("string name; int price; int weight;"), "'weight'");
  REQUIRE_OK(load("int price = 4; string name;"));
  game.finish();
  CHECK(game.printed == Lines{"4"});
}

TEST_CASE("structs reach programs, events, calls, globals and latent results") {
  BoundGame game;
  pxd::Ticket ticket;
  game.scripts.bindLatent<shop::Item>("choose", [&](pxd::Ticket given) { ticket = given; });
  game.load(compiledSource(game.scripts.declarations() + R"(
      Item kept; Item same(Item item) { return item; }
      program show(Item item, vec3 at) trigger_on("found") { print($"{item.name} {at} {choose().name} {kept.name}"); })"));
  game.scripts.emit("found", shop::Item{"a"}, shop::Point{1, 2, 3});
  game.run();
  REQUIRE_OK(game.scripts.setGlobal("kept", shop::Item{"c"}));
  CHECK_FAILS(game.scripts.resume(ticket, 3), "Item");
  REQUIRE_OK(game.scripts.resume(ticket, shop::Item{"b"}));
  game.run();
  CHECK(game.printed == Lines{"a (1, 2, 3) b c"});
  CHECK(game.scripts.call<shop::Item>("same", shop::Item{"d", 7})->price == 7);
  CHECK(game.scripts.global<shop::Item>("kept")->name == "c");
  CHECK_FAILS(game.scripts.global<shop::Line>("kept"), "Line");
  CHECK_FAILS(game.scripts.start("show", shop::Line{}, shop::Point{}), "Item");
}

TEST_CASE("defaults stand in for what the engine or an event leaves out") {
  BoundGame game;
  game.load(compiledSource(R"(int add(int a, int b = 2) { return a + b; }
      program show(int n, string[] words = ["a"], vec2 at = -vec2(1, 2) * 2) trigger_on("e") { print($"{n} {words} {at}"); }
      program p trigger_on_init { emit("e", 3); })"));
  CHECK(*game.scripts.call<int>("add", 1) == 3);
  CHECK_FAILS(game.scripts.call("add"), "takes 1 to 2 arguments");
  game.scripts.start("show", 1);
  game.scripts.emit("e", 2, std::vector<std::string>{"b"});
  CHECK(game.scripts.emit("e") == 0);
  game.finish();
  CHECK(game.printed == Lines{"1 [a] (-2, -4)", "2 [b] (-2, -4)", "3 [a] (-2, -4)"});
}

TEST_CASE("a tree from the engine that is too deep is a fault") {
  BoundGame game;
  game.scripts.bind("chain", [](int depth) {
    shop::Line line;
    for (int i = 0; i < depth; ++i) {
      shop::Line outer;
      outer.replies.push_back(std::move(line));
      line = std::move(outer);
    }
    return line;
  });
  const Lines printed = game.play("print(length(chain(100).replies)); print(chain(300));");
  REQUIRE(printed.size() == 2);
  CHECK(printed[0] == "1");
  CHECK_CONTAINS(printed[1], "512");
}

TEST_CASE("a member function is bound with its object") {
  struct World {
    int heal(int amount) { return health += amount; }
    int health = 1;
  } world;
  BoundGame game;
  REQUIRE_OK(game.scripts.bind("heal", &World::heal, &world));
  CHECK_FAILS(game.scripts.bind("lost", &World::heal, static_cast<World*>(nullptr)), "null");
  CHECK(game.play("heal(2); print(heal(3));") == Lines{"6"});
}

TEST_CASE("a property is read and written through its getter and setter") {
  BoundGame game;
  int health = 10;
  int lookups = 0;
  shop::Point at{1, 2, 3};
  game.scripts.bind("goblin", [&] { return pxd::Entity{static_cast<std::uint64_t>(++lookups)}; });
  game.scripts.bindProperty(
      "health", [&](pxd::Entity) { return health; }, [&](pxd::Entity, int value) { health = value; });
  game.scripts.bindProperty(
      "at", [&](pxd::Entity) { return at; }, [&](pxd::Entity, shop::Point value) { at = value; });
  game.scripts.bindProperty("level", [](pxd::Entity who) { return static_cast<int>(who.id); });
  const auto refused = pxd::compile(game.scripts.declarations() + "void f() { goblin().level = 2; }", "a.prg");
  CHECK_FAILS(refused, "'level'");
  CHECK_FAILS(game.scripts.load(
                  compiledSource("extern property int level(entity who); void f(entity e) { e.level = 2; }"), "a"),
              "level");

  CHECK(game.play(R"(goblin().health -= 3; entity who = goblin(); print(who.health++); who.at.y += 5; who.at *= 2;
                     print($"{who.health} {who.at} {who.level}");)") == Lines{"7", "8 (2, 14, 6) 2"});
}

TEST_CASE("an unbound function faults until it is bound again, and may unbind itself") {
  BoundGame game;
  const auto state = std::make_shared<int>(1);
  game.scripts.bind("once", [&game, state] {
    REQUIRE_OK(game.scripts.unbind("once"));
    return *state;
  });
  const Lines printed = game.play("print(once()); print(once());");
  REQUIRE(printed.size() == 2);
  CHECK(printed[0] == "1");
  CHECK_CONTAINS(printed[1], "once");
  CHECK(state.use_count() == 1);
  CHECK_FAILS(game.scripts.unbind("once"), "once");

  REQUIRE_OK(game.scripts.bind("once", [] { return 2; }));
  game.printed.clear();
  game.scripts.start("p");
  game.finish();
  CHECK(game.printed == Lines{"2", "2"});
}

namespace shop {
struct Stall {
  Point at{1, 2, 3};
  int gold = 7;
};
PXD_STRUCT(Stall, at, gold)
} // namespace shop

TEST_CASE("a field of a converted type has its first value in the declarations") {
  test::Game game;
  REQUIRE_OK(game.scripts.declareStruct<shop::Stall>());
  CHECK_CONTAINS(game.scripts.declarations(), "struct Stall { vec3 at = vec3(1.0, 2.0, 3.0); int gold = 7; }");
}

TEST_CASE("a field is a property, through a finder") {
  test::Game game;
  shop::Stall stall;
  const auto find = [&](pxd::Entity who) { return who.id == 1 ? &stall : nullptr; };
  REQUIRE_OK(game.scripts.bindProperty("at", find, &shop::Stall::at));
  REQUIRE_OK(game.scripts.bindProperty(
      "gold", [&](pxd::Entity who) -> const shop::Stall* { return find(who); }, &shop::Stall::gold));
  CHECK_CONTAINS(game.scripts.declarations(), "extern const property int gold(entity arg1);");
  game.load(compiledSource(game.scripts.declarations() + "program p(entity e) { e.at.y += e.gold; print(e.at); }"));
  game.scripts.start("p", pxd::Entity{1});
  game.scripts.start("p", pxd::Entity{2});
  game.run();
  CHECK(game.printed == test::Lines{"(1, 9, 3)", "fault: that thing has no property 'gold'"});
  CHECK(stall.at.y == 9);
}

TEST_CASE("an event of the engine's is declared, with its structs, and its listeners are checked") {
  test::Game game;
  REQUIRE_OK((game.scripts.declareEvent<shop::Item, int>("sold", {{"item", "count"}, "Over the counter."})));
  CHECK_FAILS(game.scripts.declareEvent("two words"), "cannot declare the event 'two words'");
  const std::string declared = game.scripts.declarations();
  CHECK_CONTAINS(declared, "struct Item {");
  CHECK_CONTAINS(declared, "/// Over the counter.\nevent sold(Item item, int count);");
  CHECK_FAILS(pxd::compile(declared + "program p { on (\"sold\", string name) print(name); }", "p.prg"), "sold");
}

TEST_CASE("a host function and a fault name the module of the script, and not of the function that it is in") {
  test::Game game;
  test::Lines modules;
  game.scripts.bind("note", [&](pxd::Caller& caller) { modules.emplace_back(caller.module()); });
  game.scripts.onFault([&](const pxd::Fault& fault) { modules.push_back("fault in " + fault.module); });
  const std::string base = "extern void note(); export void visit(int n) { note(); print(1 / n); }";
  game.load(compiledSource(base), "base");
  const auto mod = pxd::compile("import \"base.prg\" as base; program p trigger_on_init { base.visit(0); }", "mod.prg",
                                {.readImport = [&](const std::string&) { return pxd::Result<std::string>(base); }});
  REQUIRE_OK(mod);
  game.load(mod->module, "mod");
  game.run();
  REQUIRE_OK(game.scripts.call<void>("visit", 1));
  CHECK(modules == test::Lines{"mod", "fault in mod", "base"});
}
