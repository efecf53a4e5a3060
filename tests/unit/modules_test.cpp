// Modules that call each other.

#include "support/catch.hpp"
#include "support/command.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>

#include <map>

namespace {

using test::Lines;

constexpr const char* shopSource = R"(
  import "shared.prg";
  export struct Item { string name; int price = 3; Kind kind; }
  export const int[] PRICES = [4, 5];
  export event sold(Item item);
  int sold = 0;
  export int sell(Item item, int times = 1) { emit("sold", item); return sold += times; }
  export void haggle(ref map<string, Item> items) { sleep(32); items["rope"].price--; })";

struct ModulesGame : test::Game {
  ModulesGame() : Game(GENERATE(pxd::Tier::fast, pxd::Tier::reference)) {}

  /// Its disassembly gives the same module.
  pxd::VerifiedModule build(const std::string& file) {
    pxd::CompileOptions options;
    options.readImport = [&](const std::string& path) -> pxd::Result<std::string> { return files.at(path); };
    const auto compiled = pxd::compile(files.at(file), file, options);
    REQUIRE_OK(compiled);
    CHECK(test::bytesOf(test::assembled(pxd::disassemble(compiled->module))) == test::bytesOf(compiled->module));
    return compiled->module;
  }
  void begin(const std::string& mod) {
    files["mod.prg"] = "import \"shop.prg\" as base;\n" + mod;
    load(build("shop.prg"), "shop");
    load(build("mod.prg"), "mod");
  }
  void edit(const std::string& from, const std::string& to) {
    std::string& text = files["shop.prg"];
    text.replace(text.find(from), from.size(), to);
  }

  std::map<std::string, std::string> files{{"shop.prg", shopSource}, {"shared.prg", "enum Kind { tool, food }"}};
};

} // namespace

TEST_CASE("a mod uses the functions, types, constants and events of a module, and its one set of globals") {
  ModulesGame game;
  game.begin(R"(
    import "shared.prg";
    struct Item { base.Item inner; }
    program heard(base.Item item) trigger_on("sold") { print(item.kind); }
    program p trigger_on_init {
      base.Item rope = base.Item("rope", kind: Kind.food);
      function<int(base.Item, int)> sell = base.sell;
      print($"{base.sell(rope)} {sell(rope, base.PRICES[1])}");
      map<string, base.Item> items = {"rope": Item(rope).inner};
      base.haggle(items);
      print(items["rope"].price);
    })");
  game.run(2);
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  game.finish();
  CHECK(game.printed == Lines{"1 6", "food", "food", "2"});
  CHECK(*game.scripts.global("sold") == pxd::Value(6));
}

TEST_CASE("callers get a module's new version, also in the middle of a call that waits") {
  ModulesGame game;
  game.begin(R"(program p trigger_on_init {
    map<string, base.Item> items = {"rope": base.Item()};
    base.haggle(items);
    print($"{items["rope"].price} {base.sell(base.Item())}");
  })");
  game.run();
  game.edit("price--", "price -= 2");
  game.edit("+= times", "+= 10 * times");
  REQUIRE_OK(game.scripts.reload(game.build("shop.prg"), "shop"));
  game.finish();
  CHECK(game.printed == Lines{"1 10"});
}

TEST_CASE("a changed signature is refused by name, unless its callers change with it") {
  ModulesGame game;
  game.begin("program p trigger_on_init { base.Item kept = base.Item(\"rope\"); sleep(32); print($\"{base.sell(kept)} "
             "{kept}\"); }");
  game.run();
  const bool changesStruct = GENERATE(false, true);
  changesStruct ? game.edit("string name;", "string name; int weight = 2;") : game.edit("int sell", "float sell");
  const std::string refusal = test::messageOf(game.scripts.reload(game.build("shop.prg"), "shop"));
  CHECK_CONTAINS(refusal, "'mod' calls");
  CHECK_CONTAINS(refusal, "sell");
  REQUIRE_OK(game.scripts.reloadAll({{game.build("shop.prg"), "shop"}, {game.build("mod.prg"), "mod"}}));
  game.finish();
  CHECK(game.printed ==
        Lines{std::string("1 Item(name: rope, ") + (changesStruct ? "weight: 2, " : "") + "price: 3, kind: tool)"});
}

TEST_CASE("a module that others use is not unloaded, and one that is missing is named") {
  ModulesGame game;
  game.begin("program p trigger_on_init { print(base.PRICES); }");
  CHECK_CONTAINS(test::messageOf(game.scripts.unload("shop")), "mod");
  REQUIRE_OK(game.scripts.unload("mod"));
  REQUIRE_OK(game.scripts.unload("shop"));
  CHECK_CONTAINS(test::messageOf(game.scripts.load(game.build("mod.prg"))), "the module 'shop', which is not loaded");
}

TEST_CASE("pxd run loads the modules that a file imports, from source and beside a binary") {
  const test::TemporaryFolder folder;
  folder.write("shared.prg", "enum Kind { tool, food }");
  folder.write("shop.prg", shopSource);
  folder.write("mod.prg", "import \"shop.prg\" as shop; program p trigger_on_init { print(shop.sell(shop.Item())); }");
  CHECK(test::shell(folder, "pxd run mod.prg").out == "1\n");
  CHECK(test::shell(folder, "pxd run mod.prg shop.prg").out == "1\n");
  CHECK(test::shell(folder, "mkdir bin && pxd compile mod.prg -o bin/mod.cde && pxd compile shop.prg -o bin/shop.cde "
                            "&& pxd run bin/mod.cde")
            .out == "1\n");
  CHECK_CONTAINS(test::shell(folder, "rm bin/shop.cde && pxd run bin/mod.cde").err, "'shop', which is not loaded");
  CHECK_CONTAINS(test::shell(folder, "pxd inspect mod.prg").out, "import int shop.sell(Item item, int times)");
}

TEST_CASE("the events file names entities, starts programs for them, and sends to them") {
  const test::TemporaryFolder folder;
  folder.write("guard.prg", R"(program guard(vec2 at) {
    defer print("gone");
    race { sleep(9000); on ("hit", entity by, vec2 push) print($"{owner()} {by} {at + push}"); }
  })");
  const auto run = [&](const std::string& last, const std::string& flags = "") {
    folder.write("e.json",
                 R"([{"frame": 0, "trigger": "start", "subject": "guard", "owner": "goblin", "arguments": [[1, 2]]},
      {"frame": 1, "trigger": "send", "subject": "hit", "owner": "goblin", "arguments": ["hero", [1, 1]]},
      {"frame": 1, "trigger": "timeScale", "owner": "goblin", "scale": 0.5}, {"frame": 3, )" +
                     last + "}]");
    return test::shell(folder, "pxd run guard.prg --frame-ms 16 --events e.json " + flags);
  };
  const std::string stop = R"("trigger": "stopAll", "owner": "goblin")";
  CHECK(run(stop).out == "entity 1001 entity 1002 (2, 3)\ngone\n");
  CHECK_CONTAINS(
      run(R"("trigger": "stopAll", "owner": "Goblin")").err,
      R"(no entry starts a program for the entity "Goblin" or passes it as an argument; did you mean 'goblin'?)");
  const auto hitBy = [&](const std::string& name) {
    return run(R"("trigger": "event", "subject": "hit", "arguments": [")" + name + R"(", [0, 0]])").err;
  };
  CHECK_CONTAINS(hitBy("gobiln"), R"(the argument "gobiln" makes an entity of its own; did you mean 'goblin'?)");
  CHECK_CONTAINS(hitBy("h\\u00e9ro"), "did you mean 'hero'?");
  CHECK(hitBy("goblin2").find("did you mean") == std::string::npos);
  CHECK_CONTAINS(run(R"("trigger": "stopAll", "owner": "")").err, R"(event 4: "owner" must be a name)");
  CHECK_CONTAINS(run(R"("trigger": "send", "subject": "hit")").err, R"(event 4: "owner" must be a name)");
  CHECK_CONTAINS(run(R"("trigger": "timeScale", "owner": 1, "scale": -1)").err, R"("scale" must be a number from 0)");
  CHECK_CONTAINS(run(R"("trigger": "start", "subject": "gaurd")").err, "gaurd");
  run(stop, "--frames 2 --save s.save");
  const std::string shown = test::shell(folder, "pxd inspect s.save").out;
  CHECK_CONTAINS(shown, "guard#1: branching, owned by entity 1001, at the time scale 0.5");
  CHECK_CONTAINS(shown, "\n  branch#3: listening for \"hit\"");
}

TEST_CASE("a module that is not compiled again hears an enum's members by name") {
  ModulesGame game;
  const std::string rest = R"(export struct Hit { K kind; } export event hit(K k, Hit[] hits);
    program foe trigger_on_init { every (32) emit("hit", K.b, [Hit(K.c)]); })";
  game.files["shop.prg"] = "export enum K { a, b, c }" + rest;
  game.begin(std::string(GENERATE("", "enum K { other } struct Hit { int own; }")) + R"(
    program started(base.K k) trigger_on("hit") { print(k); }
    program guard trigger_on_init { on ("hit", var k, var hits) print($"{k} {hits[0].kind}"); })");
  game.run();
  game.files["shop.prg"] = "export enum K { c, a, b }" + rest;
  REQUIRE_OK(game.scripts.reload(game.build("shop.prg"), "shop"));
  game.run(3);
  CHECK(game.printed == Lines{"b c", "b"});
}

TEST_CASE("two enums that share only a name meet as numbers") {
  ModulesGame game;
  game.files["a.prg"] = R"(enum K { nothing, fire } program p(K k) trigger_on("e") { print(k); })";
  game.files["b.prg"] = R"(enum K { nothing, sword } program q trigger_on_init { emit("e", K.sword); })";
  game.load(game.build("a.prg"), "a");
  game.load(game.build("b.prg"), "b");
  game.finish();
  CHECK(game.printed == Lines{"fire"});
}

TEST_CASE("a spawn that an unload refuses is in the log") {
  ModulesGame game;
  game.begin("program fade { } program p trigger_on_init { defer print(spawn fade() == none); sleep(999); }");
  game.run();
  REQUIRE_OK(game.scripts.unload("mod"));
  CHECK(game.printed == Lines{"true"});
  REQUIRE(game.log.size() == 1);
  CHECK_CONTAINS(game.log[0], "cannot start 'fade': its module is being unloaded");
}

TEST_CASE("a reload that would make modules import each other is refused") {
  ModulesGame game;
  game.begin("export int price() { return base.sell(base.Item()); }");
  game.files["top.prg"] = R"(import "mod.prg" as mod; export int twice() { return 2 * mod.price(); })";
  game.load(game.build("top.prg"), "top");
  game.files["top.prg"] = "export int twice() { return 0; }";
  game.edit("int sold = 0;", R"(import "top.prg" as top; int sold = top.twice();)");
  CHECK_FAILS(game.scripts.reload(game.build("shop.prg"), "shop"),
              "'shop' would import 'top', which imports 'mod', which imports 'shop'");
  for (const char* name : {"top", "mod", "shop"}) REQUIRE_OK(game.scripts.unload(name));
}

TEST_CASE("an importer's old code keeps the version of a function that it fits") {
  ModulesGame game;
  game.files["shop.prg"] = R"(int calls; export void unlock() { print($"old {++calls}"); })";
  game.begin("program scene trigger_on_init { defer base.unlock(); sleep(300); print(1); }");
  game.run();
  game.files["shop.prg"] = GENERATE(R"(int calls; export void unlock(bool fade = true) { print(fade); })",
                                    R"(int calls; export int unlock() { return 7; })");
  game.files["mod.prg"] =
      R"(import "shop.prg" as base; program scene trigger_on_init { defer base.unlock(); defer print(2); sleep(300); })";
  REQUIRE_OK(game.scripts.reloadAll({{game.build("shop.prg"), "shop"}, {game.build("mod.prg"), "mod"}}));
  game.run(2);
  REQUIRE_OK(game.scripts.reload(game.build("shop.prg"), "shop"));
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  game.finish();
  CHECK(game.printed == Lines{"1", "old 1"});
  CHECK(*game.scripts.global<int>("calls") == 1);
  CHECK(pxd::inspectSave(*game.scripts.save(), "save")->find("\"oldVersions\":1") == std::string::npos);
}

TEST_CASE("an int does not fit where an importer takes a bool") {
  ModulesGame game;
  game.files["shop.prg"] = "export bool isOpen() { return true; }";
  game.begin("program p { print(base.isOpen()); }");
  game.files["shop.prg"] = "export int isOpen() { return 7; }";
  CHECK_FAILS(game.scripts.reload(game.build("shop.prg"), "shop"), "which is 'int isOpen()' now");
}
