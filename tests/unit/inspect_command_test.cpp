#include "support/catch.hpp"
#include "support/command.hpp"

#include <fmt/core.h>

using test::shell;

TEST_CASE("pxd inspect shows enums by their names") {
  const test::TemporaryFolder folder;
  folder.write("e.prg", R"(enum Mood { calm, wary = 5 } Mood[][] all = [[Mood.wary, (Mood)9], []];
                           program p trigger_on_init { Mood now = Mood.wary; sleep(99); print(now); })");
  REQUIRE(shell(folder, "pxd run e.prg --frames 1 --save s").status == 0);
  const std::string text = shell(folder, "pxd inspect s").out;
  CHECK_CONTAINS(text, "  Mood[][] all = [[Mood.wary,(Mood) 9],[]]\n");
  CHECK_CONTAINS(text, "    Mood now = Mood.wary\n");
  const std::string json = shell(folder, "pxd inspect --json s").out;
  CHECK_CONTAINS(json, R"({"name":"now","type":"int","value":5,"declaredType":"Mood","member":"wary"})");
  CHECK_CONTAINS(json, R"("value":[[5,9],[]],"declaredType":"Mood[][]","member":[["wary",null],[]])");
  CHECK_CONTAINS(shell(folder, "pxd inspect e.prg").out, "  enum Mood { calm = 0, wary = 5 }\n  Mood[][] all\n");
}

TEST_CASE("pxd inspect shows the first of many instances, and the end of a deep stack") {
  const test::TemporaryFolder folder;
  const std::string start = GENERATE("for (int i = 0; i < 2000; i++) spawn idle();", "down(2000);");
  folder.write("big.prg", fmt::format(R"(program idle {{ wait("x"); }}
                                         void down(int n) {{ if (n > 0) down(n - 1); wait("x"); }}
                                         program p trigger_on_init {{ {} }})",
                                      start));
  REQUIRE(shell(folder, "pxd run big.prg --budget 0 --frames 1 --save s").status == 0);
  CHECK_CONTAINS(shell(folder, "pxd inspect s").out, start.starts_with("down") ? "int n = 0\n" : "and 1900 more");
}

TEST_CASE("pxd inspect hides the compiler's variables, and shows queued events") {
  const test::TemporaryFolder folder;
  folder.write("q.prg", R"(program p trigger_on_init { sync {
                             every (500) print(1);
                             on ("bid", string who, int gold) for (int _i : [1]) sleep(999);
                             on ("the bell") sleep(999);
                             on ("never") print(2);
                           } }
                           program crowd trigger_on_init {
                             for (string who : ["Cy", "Ada", "Bo"]) { emit("bid", who, 40); emit("the bell"); }
                           })");
  REQUIRE(shell(folder, "pxd run q.prg --frame-ms 16 --frames 3 --save s").status == 0);
  const std::string text = shell(folder, "pxd inspect s").out;
  CHECK_CONTAINS(text, "  queued for \"bid\": (Ada, 40), (Bo, 40)\n");
  CHECK_CONTAINS(text, "  queued for \"the bell\": 2 events\n");
  CHECK_CONTAINS(text, "  string who = \"Cy\"\n");
  for (const char* hidden : {"(time of", "(name of", "(queue of", "(list of", "queued for \"never\""})
    CHECK(text.find(hidden) == std::string::npos);
  CHECK(shell(folder, "pxd inspect q.prg").out.find("struct") == std::string::npos);
  CHECK_CONTAINS(shell(folder, "pxd inspect --json s").out, "(time of every)");
}
