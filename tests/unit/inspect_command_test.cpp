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
