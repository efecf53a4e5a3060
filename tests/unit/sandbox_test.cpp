#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace {

using namespace std::chrono_literals;
using test::compiledSource;
using test::Lines;

pxd::Tier eachTier() { return GENERATE(pxd::Tier::fast, pxd::Tier::reference); }

pxd::Limits smallLimits() {
  pxd::Limits limits;
  limits.instanceMemory = 1 << 20;
  limits.managerMemory = 8 << 20;
  limits.stringLength = 1 << 18;
  limits.listLength = 1 << 16;
  limits.instances = 500;
  limits.events = 200;
  return limits;
}

/// Gives out only so many blocks.
struct StingyAllocator : pxd::Allocator {
  void* allocate(std::size_t size, std::size_t alignment) noexcept override {
    if (left == 0) return nullptr;
    --left;
    held += size;
    return ::operator new (size, std::align_val_t{alignment}, std::nothrow);
  }
  void deallocate(void* memory, std::size_t size, std::size_t alignment) noexcept override {
    held -= size;
    ::operator delete (memory, std::align_val_t{alignment});
  }
  std::size_t left = 0;
  std::size_t held = 0;
};

std::size_t countWith(const Lines& lines, std::string_view part) {
  return static_cast<std::size_t>(std::count_if(
      lines.begin(), lines.end(), [&](const std::string& line) { return line.find(part) != std::string::npos; }));
}

} // namespace

TEST_CASE("a script that oversteps a limit ends with its name, its memory comes back, and the others go on") {
  const auto [source, limit] = GENERATE(table<std::string, std::string>({
      {"void f() { f(); } program bad { f(); }", "instanceMemory"},
      {R"(program bad { string s = "x"; while (true) s += s; })", "stringLength"},
      {"program bad { int[] a = [1]; while (true) a += a; }", "listLength"},
      {"program bad { int[] a; while (true) push(a, 1); }", "listLength"},
      {"program bad { int[] a = [1]; int[][] b; while (true) { a += [1]; push(b, a); } }", "instanceMemory"},
      {R"(void f(string s) { f(s + "xxxxxxxxxxxxxxxx"); } program bad { f(""); })", "instanceMemory"},
      {"program bad { spawn bad(); spawn bad(); }", "instances"},
      {R"(program a trigger_on("a") { emit("b"); emit("b"); } program b trigger_on("b") { emit("a"); } program bad { emit("a"); })",
       "events"},
      {R"(program hog(string s) { string own = s + 1; wait("x"); } program bad { string s = "x"; for (int i = 0; i < 16; i++) s += s;
          while (true) spawn hog(s); })",
       "managerMemory"},
  }));
  CAPTURE(source);
  test::Game game(eachTier(), smallLimits());
  game.load(compiledSource("int beats; program good trigger_on_init { while (true) { beats++; sleep(0); } }"), "good");
  game.run();
  const std::uint64_t before = game.scripts.memoryUsed();
  game.load(compiledSource(source), "mod");
  game.scripts.start("bad");
  while (game.printed.empty() && game.scripts.frame() < 20'000) game.run();
  REQUIRE(!game.printed.empty());
  CHECK_CONTAINS(game.printed[0], "the " + limit + " limit");
  CHECK(game.scripts.memoryUsed() <= smallLimits().managerMemory);
  CHECK(*game.scripts.global<int>("beats") == static_cast<int>(game.scripts.frame()));
  REQUIRE_OK(game.scripts.unload("mod"));
  game.scripts.reset();
  CHECK(game.scripts.memoryUsed() <= before);
}

TEST_CASE("a string that is passed down a recursion counts once") {
  test::Game game(eachTier(), smallLimits());
  game.load(compiledSource(R"(int f(int n, string s) { return n == 0 ? 0 : 1 + f(n - 1, s); }
      program p trigger_on_init { string s = "x"; for (int i = 0; i < 12; i++) s += s; print(f(5000, s)); })"));
  game.finish();
  CHECK(game.printed == Lines{"5000"});
}

TEST_CASE("a restore does not move the frame in which an instance's sum passes its limit") {
  const std::string literal = '"' + std::string(GENERATE(8U, 32U, 33U, 3000U), 'x') + '"';
  // Copies of one text, one string in many places, and a constant that a global or an earlier module holds too.
  const char* held = GENERATE("TEXT + n % 2", "passed", "TEXT", "n % 2 == 0 ? TEXT : kept");
  CAPTURE(literal.size(), held);
  const auto first = compiledSource("string theirs; program keep(string text) trigger_on(\"text\") { theirs = text; }");
  const auto second = compiledSource(fmt::format(R"(
    string kept;
    void f(int n, string passed, string own) {{ f(n + 1, passed, {}); }}
    program p trigger_on_init {{ kept = TEXT; emit("text", kept); f(0, TEXT + 1, ""); }}
    const string TEXT = {};)",
                                                 held, literal));
  pxd::Limits limits;
  limits.instanceMemory = 16 << 10;
  const auto play = [&](pxd::Tier tier, bool restores) {
    test::Game game(tier, limits);
    game.load(first, "first");
    game.load(second, "second");
    for (; game.scripts.hasRunningPrograms(); game.run()) {
      if (restores) REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
    }
    return game.effects;
  };
  const Lines uncut = play(pxd::Tier::reference, false);
  CHECK(countWith(uncut, "instanceMemory") == 1);
  CHECK(play(pxd::Tier::fast, false) == uncut);
  CHECK(play(pxd::Tier::fast, true) == uncut);
}

TEST_CASE("a literal over the limit is refused, so no mod can spoil the game's saves") {
  const char* pattern =
      GENERATE(R"(string s = "{}";)", R"(program p trigger_on_init {{ string s = "{}"; sleep(); print(s); }})");
  const auto withLiteral = [&](std::size_t size) {
    return compiledSource(fmt::format(fmt::runtime(pattern), std::string(size, 'x')));
  };
  pxd::Limits limits;
  limits.stringLength = 10;
  test::Game game(pxd::Tier::fast, limits);
  const std::string refusal = "a string of 11 bytes, and the stringLength limit is 10";
  CHECK(countWith({test::messageOf(game.scripts.load(withLiteral(11)))}, refusal) == 1);
  game.load(withLiteral(10));
  game.run();
  CHECK(countWith({test::messageOf(game.scripts.reload(withLiteral(11), "test"))}, refusal) == 1);
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
}

TEST_CASE("wherever the engine's allocator fails, a script faults or a call fails, and nothing leaks") {
  const auto module = compiledSource(R"(
    string[] kept = ["a" + 1];
    int deep(int n, int[] list) { push(list, n); sleep(0); return n == 0 ? length(list) : deep(n - 1, list + list); }
    program p trigger_on_init { push(kept, $"{deep(9, [1])}"); print(kept); })");
  std::size_t completed = 0;
  for (std::size_t blocks = 0; blocks < 90; ++blocks) {
    CAPTURE(blocks);
    StingyAllocator allocator;
    allocator.left = blocks;
    {
      test::Game game(pxd::Tier::fast, {}, &allocator);
      if (!game.scripts.load(module)) continue;
      game.run(9);
      pxd::Snapshot snapshot;
      const std::string save = *game.scripts.save();
      if (game.scripts.snapshot(snapshot)) game.scripts.rewind(snapshot);
      game.scripts.restore(save);
      CHECK(*game.scripts.save() == save);
      game.finish();
      REQUIRE(game.printed.size() == 1);
      if (game.printed[0] == "[a1, 1535]") ++completed;
      if (game.printed[0] != "[a1, 1535]") CHECK_CONTAINS(game.printed[0], "the allocator has none left");
    }
    CHECK(allocator.held == 0);
  }
  CHECK(completed > 0);
}

TEST_CASE("work that grows with its size is charged") {
  std::string variables;
  std::string listeners;
  for (int i = 0; i < 9000; ++i) variables += fmt::format("int _v{};", i);
  for (int i = 0; i < 400; ++i) listeners += fmt::format("program p{}(int n) trigger_on(\"all\") {{}}", i);
  const std::string work =
      GENERATE("_s = s + 1", "_n = length(s)", "_n = find(s, \"y\")", "_n = s == t ? 1 : 0", "_s = substring(s, 99999)",
               "_n = (int)s", "_b = a + a", "_b = a; _b[0] = 1", "insert(a, 0, 1)", "remove(a, 0)",
               "_n = contains(a, 7) ? 1 : 0", "_s = (string)a", "emit(s)", "emit(\"all\")", "wide()", "spawn broad()");
  CAPTURE(work);
  test::Game game(eachTier());
  game.load(compiledSource(
      fmt::format(R"(void wide() {{ if (time() < 0) {{ {0} }} }} program broad {{ if (time() < 0) {{ {0} }} }} {1}
      program p(string s, string t, int[] given) {{ int[] a = given + [1]; int[] _b; string _s; int _n; wait("go"); {2}; print(1); }})",
                  work.find("()") != std::string::npos ? variables : "", listeners, work)));
  const std::string text(100'000, 'x');
  game.scripts.start("p", text, text, std::vector<int>(20'000));
  game.finish();
  game.scripts.emit("go");
  game.run(2);
  CHECK(game.printed.empty());
  game.finish();
  CHECK(game.printed == Lines{"1"});
}

TEST_CASE("the first values of a module's globals share one budget") {
  std::string source = "int slow() { int n; while (n < 100000) n++; return n; }";
  for (int i = 0; i < 9; ++i) source += fmt::format("int g{} = slow();", i);
  CHECK_FAILS(test::Game().scripts.load(compiledSource(source)), "callOpcodes");
}

TEST_CASE("a frame's budget leaves scripts out, and they go first in the next frame") {
  test::Game game(eachTier());
  game.load(compiledSource("program p(string name) { while (true) { print(name); sleep(0); } }"));
  game.scripts.setFrameBudget(11);
  for (const char* name : {"a", "b", "c", "d", "e"}) game.scripts.start("p", name);
  std::string order;
  for (int frame = 0; frame < 5; ++frame) {
    if (frame == 2) game.scripts.stop({2});
    if (frame == 4) game.scripts.setFrameBudget(pxd::unlimited);
    game.run();
    for (const std::string& name : std::exchange(game.printed, {})) order += name;
    order += ' ';
  }
  CHECK(order == "abc dea cad eac dace ");
}

TEST_CASE("a storm of new scripts starves no old one of a frame's budget") {
  test::Game game(eachTier(), smallLimits());
  game.load(compiledSource("int beats; program bad trigger_on_init { spawn bad(); spawn bad(); } program good "
                           "trigger_on_init { while (true) { beats++; sleep(0); } }"));
  game.scripts.setFrameBudget(200);
  game.run(200);
  const int before = *game.scripts.global<int>("beats");
  game.run(200);
  CHECK(*game.scripts.global<int>("beats") > before + 10);
}

TEST_CASE("a module's programs flood the log together, and silence no other module") {
  const bool prints = GENERATE(false, true);
  const std::string deed = prints ? "for (int i = 0; i < 5; i++) print(\"noise\");" : "int zero; print(1 / zero);";
  std::string source;
  for (int i = 0; i < 500; ++i) source += "program p" + std::to_string(i) + " trigger_on(\"go\") {" + deed + "}";
  test::Game game;
  game.scripts.onPrint(nullptr);
  if (prints) game.scripts.setLogLevel(pxd::LogLevel::info);
  const pxd::VerifiedModule module = compiledSource(source);
  game.load(module, "mod");
  game.load(compiledSource("program p0 { print(\"own\"); int[] none; pop(none); }"), "game");
  for (int frame = 0; frame < 30; ++frame) {
    game.scripts.emit("go");
    game.run();
  }
  CHECK(countWith(game.log, prints ? "noise" : "division by zero") == (prints ? 10'000 : 200));
  CHECK(countWith(game.log, "records of the module 'mod'") == 5);
  CHECK(countWith(game.log, "repeats") == 5);

  game.log.clear();
  game.scripts.start("game:p0");
  game.run();
  CHECK(countWith(game.log, "fault: ") == 1);
  CHECK(countWith(game.log, "own") == (prints ? 1 : 0));

  game.run(60'100);
  game.log.clear();
  game.scripts.start("mod:p0");
  game.run();
  CHECK(countWith(game.log, prints ? "noise" : "division by zero") == (prints ? 5 : 1));
}

TEST_CASE("a flood of faults or prints is reported, and then counted") {
  test::Game game;
  game.scripts.onPrint(nullptr);
  game.load(compiledSource("program bad { int zero; print(1 / zero); } program loud { while (true) print(1); } program "
                           "other { int[] a; pop(a); }"));
  for (int frame = 0; frame < 5000; ++frame) {
    game.scripts.start("bad");
    game.run();
  }
  CHECK(countWith(game.log, "division by zero") == 20);
  CHECK(countWith(game.log, "repeats") == 4);
  CHECK_CONTAINS(game.log.back(), "1000 'fault' records have been counted");
  CHECK(game.printed.size() == 5000); // The engine hears of each.

  game.log.clear();
  game.scripts.start("other");
  game.run(2000);
  game.scripts.start("bad");
  game.run();
  CHECK(countWith(game.log, "fault: ") == 2);

  game.scripts.setLogLevel(pxd::LogLevel::info);
  game.scripts.start("loud");
  game.run(500);
  CHECK(countWith(game.log, "print: ") == 1001); // One more, for the 60 frames that these took.
}

TEST_CASE("a host function may do anything to the manager, and its string view stays good") {
  const auto module = compiledSource(R"(extern void meddle(string text); string kept = "kept " + 1;
      string change() { kept = "other " + 2; return kept + kept; }
      program idle { sleep(); } program p { meddle(kept); print("after"); })");
  const std::string deed =
      GENERATE("stop", "start", "call", "reload", "unload", "reset", "frame", "restore", "rewind", "bind", "throw");
  CAPTURE(deed);
  test::Game game(eachTier());
  pxd::ScriptManager& scripts = game.scripts;
  pxd::Snapshot snapshot;
  const std::string save = *scripts.save();
  REQUIRE_OK(scripts.snapshot(snapshot));
  std::string seen;
  scripts.bind("meddle", [&](pxd::Caller& caller, std::string_view text) {
    if (deed == "stop") scripts.stop(caller.instance());
    for (int i = 0; deed == "start" && i < 5000; ++i) scripts.start("idle");
    if (deed == "call") REQUIRE_OK(scripts.call("change"));
    if (deed == "reload") CHECK_FAILS(scripts.reload(module, "test"), "inside a callback");
    if (deed == "unload") REQUIRE_OK(scripts.unload("test"));
    if (deed == "reset") scripts.reset();
    if (deed == "frame") scripts.handleScripts(16ms);
    if (deed == "restore") CHECK_FAILS(scripts.restore(save), "inside a callback");
    if (deed == "rewind") CHECK_FAILS(scripts.rewind(snapshot), "inside a callback");
    if (deed == "bind") scripts.bind("meddle", [](std::string_view /*text*/) {});
    seen = text;
    if (deed == "throw") throw 7;
  });
  game.load(module);
  scripts.start("p");
  game.run(2);
  CHECK(seen == "kept 1");
  CHECK(scripts.frame() == 2);
  const bool ends = deed == "stop" || deed == "unload" || deed == "reset";
  CHECK(game.printed == (ends              ? Lines{}
                         : deed == "throw" ? Lines{"fault: meddle threw an exception"}
                                           : Lines{"after"}));
}

TEST_CASE("sleeps are right past 2^31 and 2^32 ms, and after any elapsed time") {
  test::Game game(eachTier());
  pxd::ScriptManager& scripts = game.scripts;
  game.load(compiledSource("program p trigger_on_init { while (true) { sleep(2147483647); print(time()); } }"));
  scripts.handleScripts(0ms);
  for (std::size_t round = 1; round <= 3; ++round) {
    scripts.handleScripts(std::chrono::milliseconds(INT32_MAX - 1));
    scripts.handleScripts(-5h);
    scripts.handleScripts(std::chrono::duration<double>(std::nan("")));
    CHECK(game.printed.size() == round - 1);
    scripts.handleScripts(1ms);
    CHECK(game.printed.size() == round);
  }
  CHECK(game.printed.back() == "6442450.941");
  for (int i = 0; i < 3; ++i) scripts.handleScripts(std::chrono::hours::max());
  CHECK(scripts.time() > 1'000'000'000h);
  REQUIRE_OK(scripts.restore(*scripts.save()));
}

TEST_CASE("a handle never comes to name another instance, however often its room is reused") {
  test::Game game;
  game.scripts.onEnd(nullptr);
  game.load(compiledSource("program p { sleep(0); return; }"));
  const pxd::InstanceHandle old = game.scripts.start("p");
  game.run(2);
  const auto program = game.scripts.findProgram("p");
  std::size_t hits = 0;
  for (int i = 0; i < 70'000; ++i) {
    game.scripts.start(program);
    hits += game.scripts.stop(old) ? 1U : 0U;
    game.run();
  }
  CHECK(hits == 0);
  CHECK(game.scripts.instanceCount() == 1);
}
