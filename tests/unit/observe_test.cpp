// What the debugger, the studio and the command line share.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <pxd/detail/code_map.hpp>
#include <pxd/detail/code_versions.hpp>
#include <pxd/detail/history.hpp>
#include <pxd/detail/locations.hpp>
#include <pxd/detail/stepping.hpp>
#include <pxd/detail/value_text.hpp>

namespace observe = pxd::observe;

TEST_CASE("a location is a line of the source, or else the binary") {
  pxd::Module module = test::compiledSource("program p {\n  print(1);\n}", "door.prg").module();
  CHECK(observe::locationOf(module, 0).file == "door.prg");
  CHECK(observe::locationOf(module, 0).line == 2);
  module.lines.clear();
  module.origin = "door.cde";
  CHECK(observe::locationOf(module, 0).file == "door.cde");
  CHECK(observe::locationOf(module, 0).line == 0);
}

TEST_CASE("a call stack says where levels are left out") {
  const pxd::Fault fault{{}, "p", "too deep", {{"f", 0, "a.prg", 2}, {"p", 9, "a.cde", 0}}, 7};
  CHECK(observe::describeCallStack(fault) ==
        test::Lines{"in f (a.prg:2)", "... 7 more calls", "called from p (a.cde, code offset 9)"});
}

TEST_CASE("a long value is cut between characters") {
  CHECK(observe::valueText("abc", 3) == R"("abc")");
  CHECK(observe::valueText("ab\xC3\xA9", 3) == R"("ab"...)");
  CHECK(observe::valueText(std::vector{1, 2, 3, 4}, 5) == "[1, 2, ... 4 in all]");
  CHECK(observe::shorten("abc", 3) == "abc");
  CHECK(observe::shorten("ab\xC3\xA9", 3) == "ab...");
  CHECK(observe::shorten("\xE9", 3) == "\xC3\xA9");
}

TEST_CASE("an enum is shown by its names") {
  const observe::Enumeration color{"Color", {{"red", 0}, {"blue", 1}}};
  const pxd::Value colors = std::vector{1, 5};
  CHECK(observe::valueText(colors, 100, &color) == "[Color.blue, (Color) 5]");
  CHECK(observe::typeText(colors.type(), &color) == "Color[]");
  CHECK(observe::typeText(colors.type()) == "int[]");
}

TEST_CASE("only code that differs is reloaded") {
  pxd::ScriptManager scripts;
  const auto offer = [&](std::string_view source) {
    const auto outcome = observe::loadOrReload(scripts, test::compiledSource(source), "work");
    return std::string(!outcome ? "failed" : outcome->has_value() ? "reloaded" : "no report");
  };
  CHECK(offer("int f() { return 1; }") == "no report");
  CHECK(offer("int f() { return 1; }") == "no report");
  CHECK(offer("int f() { return 2; }") == "reloaded");
  CHECK(offer("extern int unbound(); int f() { return unbound(); }") == "failed");
  CHECK(*scripts.call<int>("f") == 2);
}

TEST_CASE("a history keeps its newest moments, in the order of their frames") {
  observe::History<std::string> history;
  const auto isFull = [&] { return history.size() >= 3; };
  std::string reused;
  const auto record = [&](std::uint64_t frame, const std::string& text) {
    return history.record(frame, isFull, [&](std::string& moment) -> pxd::Result<std::uint64_t> {
      reused = std::exchange(moment, text);
      if (text.empty()) return pxd::Error{"no room"};
      return std::uint64_t{10};
    });
  };
  for (std::uint64_t frame = 0; frame < 5; ++frame) REQUIRE(record(frame, std::to_string(frame)));
  CHECK(reused == "1");
  CHECK(history.firstFrame() == 2);
  CHECK(history.bytes() == 30);

  SECTION("finding") {
    CHECK(history.nearest(0) == "2");
    CHECK(history.nearest(3) == "3");
    CHECK(history.nearest(UINT64_MAX) == "4");
    const auto isEven = [](const std::string& moment) { return moment != "3"; };
    CHECK(*history.lastBefore(4, isEven) == "2");
    CHECK(history.lastBefore(2, isEven) == nullptr);
  }
  SECTION("recording a frame again") {
    REQUIRE(record(3, "again"));
    CHECK(history.lastFrame() == 3);
    CHECK(history.newest() == "again");
    CHECK(history.bytes() == 20);
  }
  SECTION("a moment that cannot be taken") {
    CHECK_FALSE(record(5, ""));
    CHECK(history.lastFrame() == 4);
  }
  SECTION("forgetting") {
    history.forgetAfter(2);
    CHECK(history.lastFrame() == 2);
    CHECK(history.bytes() == 10);
  }
}

TEST_CASE("a line without code lends its breakpoint to the next") {
  const pxd::VerifiedModule module = test::compiledSource("program p {\n  print(1);\n\n  print(2);\n}");
  observe::CodeMap map(module);
  const std::vector<std::uint32_t> sites = map.sitesFrom(0, 3);
  REQUIRE(sites.size() == 1);
  CHECK(observe::locationOf(module.module(), sites[0]).line == 4);
  CHECK(map.sitesFrom(0, 99).empty());
  map.markBreakpoint(sites[0]);
  CHECK(map[sites[0]] == observe::CodeMap::breakpoint);
  map.clearBreakpoints();
  CHECK(map[sites[0]] == observe::CodeMap::site);
}

TEST_CASE("a step arrives by its kind") {
  using observe::Step;
  const pxd::VerifiedModule module = test::compiledSource("program p {}");
  const auto at = [&](std::size_t height) { return pxd::OpcodeEvent{{1}, module, 0, 0, height}; };

  SECTION("by lines") {
    const Step::Kind kind = GENERATE(Step::in, Step::over, Step::out);
    Step step = Step::fromOpcode(kind, at(5), 0);
    CHECK(step.follows(at(5), 0));
    CHECK_FALSE(step.follows(at(5), 1));
    CHECK_FALSE(step.follows({{2}, module, 0, 0, 5}, 0));
    CHECK_FALSE(step.arrivesAt(at(5), false));
    CHECK(step.arrivesAt(at(9), true) == (kind == Step::in));
    CHECK(step.arrivesAt(at(5), true) == (kind != Step::out));
    CHECK(step.arrivesAt(at(2), false));
  }
  SECTION("from rest") {
    Step ready = Step::fromRest(Step::over, {1}, pxd::InstanceState::ready);
    CHECK_FALSE(ready.arrivesAt(at(5), true));
    CHECK(ready.arrivesAt(at(5), true));
    CHECK(Step::fromRest(Step::over, {1}, pxd::InstanceState::sleeping).arrivesAt(at(5), true));
  }
  SECTION("by opcodes") {
    Step step = Step::pastOpcodes(1);
    CHECK(step.follows(at(5), 3));
    CHECK_FALSE(step.arrivesAt(at(5)));
    CHECK(step.arrivesAt(at(5)));
    CHECK(Step().arrivesAt(at(5)));
  }
}
