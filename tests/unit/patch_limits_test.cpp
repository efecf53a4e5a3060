// The time and the memory that a patch takes.

#include "support/patched_game.hpp"

#include <fmt/core.h>

#include <ctime>

namespace {

/// Programs whose sleeps cannot be matched with those of another `stride`, and which are slow to line up.
std::string lookalikeSleeps(int stride) {
  std::string source = "int g;";
  for (int program = 0; program < 6; ++program) {
    source += fmt::format("program p{} trigger_on_init {{ while (true) {{", program);
    for (int i = 0; i < 450; ++i) source += fmt::format("g += {}; sleep(1);", i * stride % 13);
    source += "} }";
  }
  return source;
}

template <class Work> std::clock_t ticksOf(Work work) {
  const std::clock_t start = std::clock();
  work();
  return std::clock() - start;
}

} // namespace

TEST_CASE("no frame after a reload, a restore or a rewind matches old code with new") {
  test::Game game(pxd::Tier::fast);
  game.load(test::compiledSource(lookalikeSleeps(7)));
  game.run(5);
  const pxd::VerifiedModule edited = test::compiledSource(lookalikeSleeps(1));
  const std::clock_t reloading = ticksOf([&] { REQUIRE(game.scripts.reload(edited, "test")->stayed.size() == 6); });
  const auto saved = game.scripts.save();
  pxd::Snapshot snapshot;
  REQUIRE_OK(game.scripts.snapshot(snapshot));
  const auto runFrames = [&] {
    CHECK(ticksOf([&] { game.run(2); }) < reloading / 10);
    return *game.scripts.stateHash();
  };
  const std::uint64_t hash = runFrames();
  REQUIRE_OK(game.scripts.restore(*saved));
  CHECK(runFrames() == hash);
  REQUIRE_OK(game.scripts.rewind(snapshot));
  game.load(test::compiledSource("int other;"), "other");
  REQUIRE_OK(game.scripts.unload("other"));
  CHECK(runFrames() == hash);
}

TEST_CASE("a patch whose new fields pass a limit names the variable") {
  const bool isOfManager = GENERATE(false, true);
  pxd::Limits limits;
  (isOfManager ? limits.managerMemory : limits.instanceMemory) = 256 << 10;
  const std::string fill = "S[] all; for (int i = 0; i < 2000; i++) push(all, S(i));";
  std::string wide = "struct S { int a;";
  for (int i = 0; i < 40; ++i) wide += fmt::format(" int f{};", i);
  test::Game game(pxd::Tier::fast, limits);
  const auto patch = [&](const std::string& code) {
    game.load(test::compiledSource("struct S { int a; }" + code));
    game.run(400);
    return game.scripts.reload(test::compiledSource(wide + "}" + code), "test");
  };
  SECTION("a global makes it fail") {
    const auto report = patch("S[] kept;" + test::initProgram(fill + "kept = all;"));
    CHECK_FAILS(report, "'kept' cannot be converted: ");
    CHECK_FAILS(report, isOfManager ? "managerMemory" : "instanceMemory");
  }
  SECTION("a local variable keeps its script in old code") {
    const auto report = patch(test::initProgram(fill + "wait(\"go\"); print(length(all));"));
    REQUIRE_OK(report);
    CHECK_CONTAINS(report->stayed.at(0).reason, "'all' cannot be converted: ");
  }
}
