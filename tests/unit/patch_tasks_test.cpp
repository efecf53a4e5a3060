// A patch reaches scripts that stand in races, listeners and blocks with defers.

#include "support/patched_game.hpp"

using test::initProgram;
using test::Lines;
using test::PatchedGame;

TEST_CASE("an edit to a branch's body reaches the running branch") {
  const auto version = [](const std::string& word) {
    return initProgram("int n = 0;\nrace {\nevery (16) print(\"" + word + "\" + n++);\nsleep(64);\n}\nprint(n);");
  };
  PatchedGame game(version("old "), 3);
  game.patch("\n\n" + version("new "));
  CHECK(game.next(5) == Lines{"new 2", "new 3", "4"});
}

TEST_CASE("a pending defer runs in its new version, with a variable that only it uses") {
  const auto version = [](const std::string& word) {
    return initProgram("string name = \"bars\" + time();\ndefer print(name + \"" + word + "\");\nsleep(48);");
  };
  PatchedGame game(version(" off"), 1);
  game.patch(version(" gone"));
  CHECK(game.next(5) == Lines{"bars0 gone"});
}

TEST_CASE("a defer that was never reached does not run, and one that was does, whatever the patch adds or removes") {
  const std::string with = initProgram("defer print(\"cleaned\");\nsleep(48);\nprint(\"end\");");
  const std::string without = initProgram("sleep(48);\nprint(\"end\");");
  const bool adds = GENERATE(false, true);
  PatchedGame game(adds ? without : with, 1);
  game.patch(adds ? with : without);
  CHECK(game.next(5) == (adds ? Lines{"end"} : Lines{"end", "cleaned"}));
}

TEST_CASE("queued events last through a patch that widens their values") {
  const auto version = [](const std::string& type, const std::string& shown) {
    return initProgram("on (\"hit\", " + type + " damage) {\nprint(" + shown + ");\nsleep(32);\n}");
  };
  PatchedGame game(version("int", "damage"), 1);
  for (const int damage : {1, 3, 5}) game.scripts.emit("hit", damage);
  game.run();
  game.patch(version("float", "damage / 2"));
  CHECK(game.next(6) == Lines{"1.5", "2.5"});
}

TEST_CASE("a branch that is added to a running race is in the report, and runs in the next one") {
  const auto version = [](const std::string& more) {
    return initProgram("for (int i = 0; i < 2; i++) {\nrace {\nwait(\"never\");\n{ sleep(48); print(\"slow\"); }\n" +
                       more + "}\n}");
  };
  PatchedGame game(version(""), 1);
  CHECK_CONTAINS(pxd::toString(game.patch(version("{ print(\"quick\"); }\n"))), "has a new branch");
  CHECK(game.next(9) == Lines{"slow", "quick"});
}

TEST_CASE("branches that change places do not get each other's time") {
  const std::string quick = "{ sleep(64); print(\"won\"); }\n";
  const std::string slow = "{ sleep(60000); print(\"lost\"); }\n";
  const std::string opening = GENERATE("race {\n", "sync {\n");
  PatchedGame game(initProgram(opening + quick + slow + "}"), 1);
  game.patch(initProgram(opening + slow + quick + "}"));
  CHECK(game.next(9) == Lines{"won"});
}

TEST_CASE("branches keep their places when only their times are exchanged") {
  const auto version = [](const std::string& first, const std::string& second, const std::string& last) {
    return initProgram("race {\n{ sleep(" + first + "); print(\"a\"); }\n{ sleep(" + second +
                       "); print(\"b\"); }\n}\nprint(" + last + ");");
  };
  PatchedGame game(version("64", "640", "1"), 1);
  game.patch(version("640", "64", "2"));
  CHECK(game.next(9) == Lines{"a", "2"});
}

TEST_CASE("the report says when queued events may not suit the edited listener") {
  const auto version = [](const std::string& values) {
    return initProgram("on (\"hit\", " + values + ") {\nsleep(320);\nprint(1);\n}");
  };
  const auto [values, words] = GENERATE(table<std::string, std::string>(
      {{"int b, int a", "'b' has another position"}, {"int a, int b, int c", "takes more values"}}));
  PatchedGame game(version("int a, int b"), 1);
  game.scripts.emit("hit", 1, 10);
  game.scripts.emit("hit", 2, 20);
  game.run();
  CHECK_CONTAINS(pxd::toString(game.patch(version(values))), words);
}

TEST_CASE(
    "a listener in old code hears an event's members by name, its struct's old fields, and a value that widened") {
  const auto version = [](const std::string& types, const std::string& number, const std::string& more) {
    return types + "program guard trigger_on_init {" + more + R"(
      on ("hit", K k, K[] all, Hit h, )" +
           number + R"( n) print($"{k} {all} {h} {n}"); }
      program foe trigger_on_init { every (32) emit("hit", K.b, [K.a, K.c], Hit(kind: K.c, damage: 4), ()" +
           number + ")4); }";
  };
  PatchedGame game(version("enum K { a, b, c } struct Hit { int damage; K kind; }", "int", ""), 1);
  const pxd::ReloadReport report = game.patch(
      version("enum K { c, a, b } struct Hit { bool crit; K kind; float damage; }", "float", "defer print(0);"));
  REQUIRE(report.stayed.size() == 1);
  CHECK(game.next(3) == Lines{"b [a, c] Hit(damage: 4, kind: c) 4"});

  // The engine has the numbers of the newest code.
  const pxd::Value all = pxd::Value::list(pxd::Type(pxd::Type::integer, 1), {0});
  game.scripts.emit("hit", 1, all, pxd::Value::structure("Hit", {{"crit", true}, {"kind", 2}, {"damage", 2.0}}), 7.5);
  game.scripts.emit("hit", 2, all, pxd::Value::structure("Hit", {{"kind", 0}, {"damage", 3}}), 8);
  CHECK(game.next(1) == Lines{"a [c] Hit(damage: 2, kind: b) 7", "b [c] Hit(damage: 3, kind: c) 8"});
}

TEST_CASE("a listener in new code hears what old code fires") {
  const auto version = [](const std::string& types, const std::string& more) {
    return types + R"(program guard trigger_on_init { on ("hit", K k, Hit h) print($"{k} {h}"); }
      program foe trigger_on_init {)" +
           more + R"(every (32) emit("hit", K.b, Hit(4)); })";
  };
  PatchedGame game(version("enum K { a, b } struct Hit { int damage; }", ""), 1);
  const pxd::ReloadReport report =
      game.patch(version("enum K { b, a } struct Hit { float damage; int times = 2; }", "defer print(0);"));
  REQUIRE(report.stayed.size() == 1);
  CHECK(game.next(3) == Lines{"b Hit(damage: 4, times: 2)"});
}

TEST_CASE("an every that a patch puts around running code begins at the move") {
  PatchedGame game(initProgram("for (;;) {\nsleep(160);\nprint(\"tick\");\n}"), 205);
  game.patch(initProgram("every (160) {\nprint(\"tick\");\n}"));
  CHECK(game.next(10) == Lines{"tick"});
  CHECK(game.next(30) == Lines(3, "tick"));
}

TEST_CASE("code does not move into a loop over a list or a map that it has not begun") {
  const auto version = [](const std::string& head) {
    return R"(map<string, int> bag = {"a": 1, "b": 2}; int[] numbers = [1, 2];)" +
           initProgram(head + " {\nsleep(32);\nprint(\"round\");\n}");
  };
  const std::string before = GENERATE("for (int i = 0; i < 2; i++)", "for (string _x : bag)", "for (int _x : numbers)");
  PatchedGame game(version(before), 1);
  const pxd::ReloadReport report = game.patch(version("for (string _x, int _count : bag)"));
  REQUIRE(report.stayed.size() == 1);
  CHECK_CONTAINS(report.stayed[0].reason, "that it has not begun");
  CHECK(game.next(9) == Lines(2, "round"));
}
