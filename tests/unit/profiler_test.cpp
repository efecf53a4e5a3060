#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/compiled.hpp"

#include <pxd/assembler.hpp>
#include <pxd/profiler.hpp>

namespace {

constexpr std::string_view profiledText = R"(.extern void heavy()
.function void work()
  nop nop
  call_host heavy
  return
.end_function
.program calm .trigger_on_init
  call work
.end_program
.program busy .trigger_on_init
top: goto top
.end_program)";

} // namespace

TEST_CASE("the profiler counts opcodes as the budget does") {
  const bool lines = GENERATE(true, false);
  pxd::ScriptManager scripts;
  scripts.bind("heavy", [] {}, {{}, {}, 10});
  REQUIRE(scripts.load(*pxd::assemble(profiledText, "a.asm")));
  const pxd::Profiler profiler(scripts, {lines});
  for (int i = 0; i < 12; ++i) scripts.handleScripts(std::chrono::milliseconds(16));
  REQUIRE(scripts.call("work"));

  const pxd::Profile profile = profiler.profile();
  CHECK(profile.frames == 12);
  CHECK(profile.total.opcodes == 12 * 128 + 15 + 14);
  REQUIRE(profile.programs.size() == 3);
  CHECK(profile.programs[0].longestStreak == 12);
  CHECK(profile.programs[1].fullTurns == 0);
  CHECK(profile.programs[2].name == "(engine calls)");
  CHECK(toString(profile).find("every frame:\n  a:busy: instance 2 for 12 frames") != std::string::npos);
  REQUIRE(profile.lines.size() == (lines ? 5 : 0));
  if (!lines) return;
  CHECK(profile.functions[1].name == "work");
  CHECK(profile.functions[1].calls == 2);
  CHECK(profile.lines[1].line == 4);
  CHECK(profile.lines[1].cost.opcodes == 22);
}

TEST_CASE("the flag for a profile stands before or after the file, and moves no effect") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", "program p trigger_on_init { for (int i = 0; i < 99; i++) print(i); }");
  const std::string run = "pxd run --frame-ms 16 ";
  CHECK(test::shell(folder, run + "--profile a.prg").out.find("a.prg:1 (p)") != std::string::npos);
  CHECK(test::shell(folder, run + "a.prg --trace - --profile --profile-trace t.json").out ==
        test::shell(folder, run + "a.prg --trace -").out);
  CHECK(test::readAll(folder.path("t.json")).find(R"("cat":"turn","name":"a:p")") != std::string::npos);
  CHECK(test::shell(folder, run + "a.prg --profile-trace a.prg").status == 2);
}

TEST_CASE("an observer can inspect a function that the engine calls") {
  struct Looker : pxd::Observer {
    pxd::ScriptManager scripts;
    std::string seen;
    void onFault(const pxd::Fault& fault) noexcept override {
      if (const auto all = scripts.variables(fault.instance)) seen = toString(all->front().value);
    }
  } looker;
  looker.scripts.setLogLevel(pxd::LogLevel::off);
  REQUIRE(looker.scripts.load(test::compiledSource("int share(int gold, int n) { return gold / n; }")));
  looker.scripts.addObserver(looker);
  CHECK(!looker.scripts.call("share", 70, 0));
  CHECK(looker.seen == "70");
  CHECK(!looker.scripts.inspect({}));
}
