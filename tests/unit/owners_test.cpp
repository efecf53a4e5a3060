// Owners, time scales, budgets, and latent calls that are cancelled or fail.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <pxd/profiler.hpp>

#include <cmath>

namespace {

using test::compiledSource;
using test::Lines;

constexpr pxd::Entity goblin{7};
constexpr pxd::Entity hero{8};

struct OwnersGame : test::Game {
  explicit OwnersGame(std::string_view source, const pxd::Limits& limits = {})
      : Game(GENERATE(pxd::Tier::fast, pxd::Tier::reference), limits) {
    pxd::BindOptions walking;
    walking.onCancel = [this](pxd::Ticket ticket) { cancelled.push_back(ticket); };
    scripts.bindLatent(
        "walk", [this](pxd::Ticket ticket) { tickets.push_back(ticket); }, walking);
    load(compiledSource(source));
  }
  Lines next(int frames) {
    run(frames);
    return std::exchange(printed, {});
  }

  std::vector<pxd::Ticket> tickets;
  std::vector<pxd::Ticket> cancelled;
};

} // namespace

TEST_CASE("send reaches one entity's scripts, and what it starts belongs to that entity") {
  OwnersGame game(R"(
    program guard { on ("hit", entity by, int damage) print($"{owner()} by {by}: {damage}"); }
    program bleed(entity by) trigger_on("hit") { spawn drip(); spawn drip() for by; spawn drip() for none; }
    program drip { defer print($"drip of {owner()}"); wait("never"); })");
  game.scripts.start(pxd::Owner{goblin}, "guard");
  game.scripts.start(pxd::Owner{hero}, "guard");
  game.run();
  CHECK(game.scripts.send(goblin, "hit", hero, 3) == 2);
  CHECK(game.next(2) == Lines{"entity 7 by entity 8: 3"});
  CHECK(game.scripts.stopAll(goblin) == 2);
  CHECK(game.next(0) == Lines{"drip of entity 7"});
  CHECK(game.scripts.stopAll(goblin) == 0);
  CHECK(game.scripts.stopAll(hero) == 2);
  CHECK(game.scripts.instanceCount() == 1);
}

TEST_CASE("time scales multiply, and a paused script misses nothing") {
  OwnersGame game(R"(
    extern latent void walk();
    program timer { sleep(160); print($"{time():.2f} {deltaTime():.3f}"); }
    program ear { sync { wait("bell"); walk(); on ("hit") break; } print("heard all"); })");
  REQUIRE_OK(game.scripts.setTimeScale(goblin, 0.25));
  REQUIRE_OK(game.scripts.setTimeScale("test", 2));
  game.scripts.start(pxd::Owner{goblin}, "timer");
  game.scripts.start("timer");
  game.scripts.start("ear");
  CHECK(game.next(5).empty());
  CHECK(game.next(1) == Lines{"0.16 0.032"});
  REQUIRE_OK(game.scripts.setTimeScale("test", 0));
  game.scripts.emit("bell");
  game.scripts.emit("hit");
  REQUIRE_OK(game.scripts.resume(game.tickets.at(0)));
  CHECK_FALSE(game.scripts.nextWakeTime());
  CHECK(game.next(100).empty());
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  REQUIRE_OK(game.scripts.setTimeScale("test", 2));
  CHECK(game.next(14) == Lines{"heard all"});
  CHECK(game.next(1) == Lines{"0.16 0.008"});
}

TEST_CASE("a time scale that is negative, too large or not a number is an error") {
  OwnersGame game("program p { }");
  for (const double scale : {-1.0, 1001.0, std::nan(""), HUGE_VAL}) {
    CHECK_CONTAINS(test::messageOf(game.scripts.setTimeScale(goblin, scale)), "time scale");
    CHECK_CONTAINS(test::messageOf(game.scripts.setTimeScale("test", scale)), "time scale");
  }
  CHECK_CONTAINS(test::messageOf(game.scripts.setTimeScale("tset", 1)), "tset");
}

TEST_CASE("every has 100 rounds in 10 seconds at any frame rate") {
  const int rate = GENERATE(1, 7, 30, 60, 144);
  OwnersGame game("int rounds; program p trigger_on_init { every (100) rounds++; }");
  game.run();
  for (int frame = 0; frame < 10 * rate; ++frame) game.scripts.handleScripts(std::chrono::duration<double>(1.0 / rate));
  CHECK(*game.scripts.global("rounds") == pxd::Value(100));
}

TEST_CASE("the engine hears of a latent call that is cancelled, and can fail one") {
  OwnersGame game(R"(
    extern latent void walk();
    program p trigger_on_init {
      defer print("cleaned");
      race { walk(); sleep(16); }
      walk();
      print("never");
    })");
  game.run(2);
  REQUIRE(game.tickets.size() == 2);
  CHECK(game.cancelled == std::vector{game.tickets[0]});
  CHECK_FALSE(game.scripts.resume(game.tickets[0]));
  CHECK_FALSE(game.scripts.fail(game.tickets[0], "late"));
  REQUIRE_OK(game.scripts.fail(game.tickets[1], "there is no path"));
  const Lines printed = game.next(1);
  REQUIRE(printed.size() == 2);
  CHECK_CONTAINS(printed[0] + printed[1], "there is no path");
  CHECK_CONTAINS(printed[0] + printed[1], "cleaned");
  CHECK(game.cancelled.size() == 1);
}

TEST_CASE("a budget is the engine's to change, and turnOpcodes bounds it") {
  const auto countInOneFrame = [](std::uint32_t turnOpcodes, std::uint32_t engines) {
    pxd::Limits limits;
    limits.turnOpcodes = turnOpcodes;
    test::Game game(pxd::Tier::fast, limits);
    game.load(compiledSource("program boss budget(5000) trigger_on_init { while (true) {} }"));
    REQUIRE_OK(game.scripts.setOpcodeBudget("boss", engines));
    game.run();
    return game.scripts.instances().at(0).opcodes;
  };
  CHECK(countInOneFrame(100'000, 0) == 5000);
  CHECK(countInOneFrame(100'000, 300) == 300);
  CHECK(countInOneFrame(128, 0) == 128);
}

TEST_CASE("unload runs the defers, and reset, restore and rewind run none") {
  OwnersGame game(R"(program p trigger_on_init { defer print("cleaned"); wait("never"); })");
  game.run();
  pxd::Snapshot snapshot;
  REQUIRE_OK(game.scripts.snapshot(snapshot));
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  game.scripts.reset();
  REQUIRE_OK(game.scripts.rewind(snapshot));
  CHECK(game.printed.empty());
  REQUIRE_OK(game.scripts.unload("test"));
  CHECK(game.printed == Lines{"cleaned"});
}

TEST_CASE("too many branches, and defers that never end or stop each other, are faults that name their limit") {
  pxd::Limits limits;
  limits.instances = 100;
  const auto [source, limit] = GENERATE(table<std::string, std::string>({
      {"void f() { sync { f(); f(); } } program p trigger_on_init { f(); }", "instances"},
      {"program p trigger_on_init { defer while (true) {} }", "turnOpcodes"},
      {"program link(task next) { defer stop(next); wait(\"never\"); }"
       "program p trigger_on_init { task last; for (int i = 0; i < 90; i++) last = spawn link(last); sleep(99); "
       "stop(last); }",
       "callNesting"},
  }));
  OwnersGame game(source, limits);
  const Lines printed = game.next(40);
  REQUIRE_FALSE(printed.empty());
  CHECK_CONTAINS(printed[0], limit);
}

TEST_CASE("a script's branches are shown as a tree, and the log says who cancelled what") {
  OwnersGame game("program guard {\nrace {\nwait(\"alarm\");\nsleep(32);\n}\n}");
  game.scripts.setLogLevel(pxd::LogLevel::info);
  const pxd::InstanceHandle guard = game.scripts.start(pxd::Owner{goblin}, "guard");
  game.run();
  const std::vector<pxd::InstanceInfo> tree = game.scripts.instances({.withBranches = true});
  REQUIRE(tree.size() == 3);
  CHECK(tree[0].state == pxd::InstanceState::branching);
  CHECK(tree[0].owner == goblin);
  CHECK(tree[0].branches == std::vector{tree[1].handle, tree[2].handle});
  CHECK(tree[1].parent == guard);
  CHECK(tree[1].event == "alarm");
  CHECK(tree[2].wakeTime == std::chrono::milliseconds(32));
  CHECK(game.scripts.instanceCount() == 1);
  game.run(2);
  const auto isCancel = [](const std::string& line) { return line.find("won the race") != std::string::npos; };
  const auto line = std::find_if(game.log.begin(), game.log.end(), isCancel);
  REQUIRE(line != game.log.end());
  CHECK_CONTAINS(*line, "test.prg:3");
  CHECK_CONTAINS(*line, "test.prg:4");
}

TEST_CASE("the profiler counts the turns that the budget cut short, by line") {
  OwnersGame game("program p trigger_on_init {\nsleep(0);\nwhile (true) {}\n}");
  const pxd::Profiler profiler(game.scripts, {true});
  game.run(6);
  std::uint64_t cuts = 0;
  for (const auto& line : profiler.profile().lines) cuts += line.line == 3 ? line.cuts : 100 * line.cuts;
  CHECK(cuts == 5);
}

TEST_CASE("a latent function that fails another branch's call hears that its own is cancelled") {
  OwnersGame game("extern latent void walk();");
  pxd::BindOptions options;
  options.onCancel = [&](pxd::Ticket ticket) { game.cancelled.push_back(ticket); };
  game.scripts.bindLatent(
      "trip",
      [&](pxd::Ticket ticket) {
        game.tickets.push_back(ticket);
        REQUIRE_OK(game.scripts.fail(game.tickets.at(0), "tripped"));
      },
      options);
  REQUIRE_OK(game.scripts.load(compiledSource("extern latent void walk(); extern latent void trip(); program p "
                                              "trigger_on_init { race { walk(); trip(); } }"),
                               "other"));
  game.run();
  REQUIRE(game.cancelled.size() == 1);
  CHECK(game.cancelled[0].serial == game.tickets.at(1).serial);
}
