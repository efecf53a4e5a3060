#include "support/catch.hpp"
#include "support/command.hpp"

#include <algorithm>

using test::shell;

namespace {

/// A folder with a script that counts aloud for ever.
struct CountingFolder : test::TemporaryFolder {
  CountingFolder() {
    write("count.prg", "int n; program p trigger_on_init { while (true) { print(++n); sleep(0); } }");
  }

  test::Outcome run(const std::string& rest) const { return shell(*this, "pxd run count.prg --frame-ms 16 " + rest); }
};

} // namespace

TEST_CASE("an output that cannot be written gives status 1, and the same save") {
  if (!std::filesystem::exists("/dev/full")) return;
  const CountingFolder folder;
  REQUIRE(folder.run("--frames 5000 --save good").status == 0);
  const auto [rest, message] = GENERATE(table<std::string, std::string>({
      {">/dev/full", "cannot write to standard output"},
      {"--trace t >&-", "cannot write to standard output"},
      {"--trace - >/dev/full", "cannot write to standard output"},
      {"--profile >/dev/full 2>/dev/full", ""},
      {"--trace /dev/full", "cannot write the trace"},
      {"--log-level info --log-file /dev/full", "cannot write the log"},
      {"--log-level debug 2>/dev/full", ""},
  }));
  CAPTURE(rest);
  const test::Outcome outcome = folder.run("--frames 5000 --save s " + rest);
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.err, message);
  CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') <= 1);
  CHECK(shell(folder, "cmp good s").status == 0);
}

TEST_CASE("every command fails on a full standard output") {
  if (!std::filesystem::exists("/dev/full")) return;
  const CountingFolder folder;
  for (const std::string call : {"--help", "--version", "dis count.prg", "inspect count.prg", "compile -S count.prg"})
    CHECK(shell(folder, "pxd " + call + " >/dev/full").status == 1);
}

TEST_CASE("an engine learns that its log file cannot be written") {
  if (!std::filesystem::exists("/dev/full")) return;
  pxd::ScriptManager scripts;
  REQUIRE_OK(scripts.logToFile("/dev/full"));
  REQUIRE_OK(scripts.flushLog());
  scripts.start("nobody");
  CHECK_FAILS(scripts.flushLog(), "/dev/full: error: cannot write the log");
  const test::TemporaryFolder folder;
  REQUIRE_OK(scripts.logToFile(folder.path("new/log")));
  scripts.start("nobody");
  REQUIRE_OK(scripts.flushLog());
  CHECK_CONTAINS(test::readAll(folder.path("new/log")), "nobody");
}

TEST_CASE("a run whose reader has gone ends with its save") {
  const CountingFolder folder;
  CHECK(folder.run("--save s | head -1").out == "1\n");
  CHECK_CONTAINS(shell(folder, "pxd inspect s").out, "with 1 instance");
}

TEST_CASE("a run that could not write its results does not start") {
  const CountingFolder folder;
  REQUIRE(shell(folder, "echo kept >locked && chmod a-w locked && ln -s no/s link").status == 0);
  for (const std::string flag : {"--save ", "--profile-trace ", "--trace "}) {
    for (const char* path : {"no/s", ".", "locked", "link", "count.prg/s"}) {
      CAPTURE(flag, path);
      const test::Outcome outcome = folder.run("--frames 1 " + flag + path);
      CHECK(outcome.status == 1);
      CHECK(outcome.out.empty());
    }
  }
  CHECK(shell(folder, "cat locked; ls").out == "kept\ncount.prg\nlink\nlocked\n");
}

TEST_CASE("a run that never starts leaves its outputs alone") {
  const CountingFolder folder;
  folder.write("unbound.prg", "extern void nosuch(); program p { nosuch(); }");
  folder.write("t", "kept");
  for (const std::string rest : {"--restore nosuch", "unbound.prg", "--save no/s", "--events nosuch"}) {
    CHECK(folder.run("--frames 1 --trace t " + rest).status == 1);
    CHECK(test::readAll(folder.path("t")) == "kept");
  }
  folder.write("early.prg", R"(int first() { print("at load"); return 1; } int n = first();)");
  CHECK_CONTAINS(shell(folder, "pxd run early.prg --trace t >/dev/null && cat t").out, "at load");
}

TEST_CASE("two outputs cannot be one file, under whatever names") {
  const CountingFolder folder;
  REQUIRE(shell(folder, "ln -s later link && echo kept >a && ln a b && ln count.prg source").status == 0);
  for (const std::string rest :
       {"--save - --profile-trace -", "--save - --log-file ./-", "--save link --trace later", "--save a --log-file b",
        "--trace source", "--save a >>a", "--trace a 2>>b", "--save /dev/stdout --trace -", "--save /dev/stdout 2>&1",
        "--save /dev/stdout --profile-trace /dev/fd/1"}) {
    CAPTURE(rest);
    CHECK(folder.run("--frames 1 " + rest).status == 2);
  }
  CHECK(folder.run("--frames 1 --log-file log 2>>log").status == 0);
  CHECK(folder.run("--frames 1 --save - --trace -").status == 0);
  CHECK(folder.run("--frames 1 --trace /dev/stdout").out.ends_with("\"instance\":1}\n1\n"));
}

TEST_CASE("a save on standard output has it to itself") {
  const CountingFolder folder;
  CHECK(folder.run("--frames 2 --save /dev/stdout >s").err == "1\n2\n");
  CHECK(folder.run("--frames 1 --restore s").out == "3\n");
}

TEST_CASE("errors about flags echo no control characters") {
  const CountingFolder folder;
  for (const std::string rest : {"--frames ", "--tier ", "--fps ", "--module ", "--no"}) {
    const test::Outcome outcome = folder.run(rest + "'\x1b[2J\r'");
    CHECK(outcome.status == 2);
    CHECK(outcome.err.find_first_of("\x1b\r") == std::string::npos);
  }
  CHECK_CONTAINS(shell(folder, "pxd '\x1b[2J'").err, "\\x1b[2J");
}

TEST_CASE("an empty path does not pass in silence") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", "program p trigger_on_init { print(1); }");
  const std::string flag = GENERATE("--save", "--restore", "--trace");
  CHECK(shell(folder, "pxd run a.prg " + flag + " ''").err ==
        "warning: " + flag + " is given an empty path, and does nothing\n");
}
