#include "support/catch.hpp"
#include "support/command.hpp"

#include <fmt/core.h>

#include <sys/resource.h>

using test::shell;

namespace {

/// Of the commands that have ended. Unlike the clock, it does not count the waits of a busy machine.
double commandSeconds() {
  rusage usage = {};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

} // namespace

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

TEST_CASE("pxd inspect takes time in proportion to the save") {
  const test::TemporaryFolder folder;
  const std::string start = GENERATE("for (int i = 0; i < SIZE; i++) spawn idle();", "down(SIZE);");
  const auto secondsFor = [&](int size) {
    folder.write("big.prg", fmt::format(R"(const int SIZE = {}; program idle {{ wait("x"); }}
                                           void down(int n) {{ if (n > 0) down(n - 1); wait("x"); }}
                                           program p trigger_on_init {{ {} }})",
                                        size, start));
    REQUIRE(shell(folder, "pxd run big.prg --budget 0 --frames 1 --save s").status == 0);
    const double before = commandSeconds();
    const test::Outcome outcome = shell(folder, "pxd inspect s");
    const double seconds = commandSeconds() - before;
    CHECK_CONTAINS(outcome.out, start.starts_with("down") ? "int n = 0\n" : fmt::format("and {} more", size - 100));
    return seconds;
  };
  const double small = secondsFor(2000);
  CHECK(secondsFor(20000) < 25 * small + 0.2);
}
