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
