#include "support/catch.hpp"
#include "support/game.hpp"

#include <pxd/compiler.hpp>

#include <fmt/core.h>

#include <map>

using pxd::Caller;
using pxd::Entity;
using pxd::InstanceState;
using pxd::Ticket;
using pxd::Tier;
using test::assembled;
using test::Lines;

namespace {

enum class Mood : std::uint8_t { calm, wary, angry = 7 };

int twice(int number) noexcept { return 2 * number; }

/// Loads `declarations` and an init program `p` with that body.
void loadProgram(test::Game& game, std::string_view declarations, std::string_view body) {
  game.load(assembled(fmt::format("{}\n.program p .trigger_on_init\n{}\n.end_program", declarations, body)));
}

/// Passes what `push` pushes to a callable that takes and returns a `T`, and gives what the script then sees.
template <class T> std::string echo(Tier tier, std::string_view type, std::string_view push, const T& expected) {
  test::Game game(tier);
  game.scripts.bind("echo", [&](const T& value) {
    if constexpr (std::is_pointer_v<T>) {
      CHECK(std::string(value) == expected);
    } else {
      CHECK((value == expected));
    }
    return value;
  });
  loadProgram(game, fmt::format(".extern {0} echo({0} value)", type),
              fmt::format("{} call_host echo cast_tostring {} print", push, type));
  game.finish();
  return game.printed.at(0);
}

/// A game with `extern latent string ask(int)`, which keeps its tickets.
struct Asking : test::Game {
  explicit Asking(Tier tier, std::string_view body = "iconst_1 call_host ask print") : Game(tier) {
    scripts.bindLatent<std::string>("ask", [this](Ticket ticket, int /*question*/) { tickets.push_back(ticket); });
    loadProgram(*this, ".extern latent string ask(int question)", body);
    run();
  }

  std::vector<Ticket> tickets;
};

constexpr std::string_view libraryText = R"(
  .global int gold = 5
  .global float[] route
  .global string title = "squire"
  .const int most = 100
  .function int add(int a, int b) iload a iload b iadd ireturn .end_function
  .function int share(int a, int b) iload a iload b idiv ireturn .end_function
  .function float half(float x) load float x ldc_float 2 fdiv return_value .end_function
  .function string greet(string who) gload title ldc_string " " aload who concat 3 areturn .end_function
  .function int[] both(int a, int b) iload a iload b list_new int[] 2 return_value .end_function
  .function void earn(int more) iload more update iadd global gold .end_function
  .function int count(int n) again: iinc n -1 iload n ifne again iconst_1 ireturn .end_function
  .function void nap() iconst_1 sleep .end_function
  .function void rest() iconst_1 call earn call nap .end_function
  .program show gload gold cast_inttostring print gload route cast_tostring float[] print .end_program)";

struct Library : test::Game {
  explicit Library(Tier tier, const pxd::Limits& limits = {}) : Game(tier, limits) { load(assembled(libraryText)); }
};

} // namespace

TEST_CASE("bind works out the types of a callable") {
  const Tier tier = GENERATE(Tier::fast, Tier::reference);
  CHECK(echo<int>(tier, "int", "ldc_int -2147483648", INT32_MIN) == "-2147483648");
  CHECK(echo<std::int8_t>(tier, "int", "ldc_int -128", -128) == "-128");
  CHECK(echo<std::uint16_t>(tier, "int", "ldc_int 65535", 65535) == "65535");
  CHECK(echo<std::uint32_t>(tier, "int", "ldc_int -1", UINT32_MAX) == "-1");
  CHECK(echo<std::int64_t>(tier, "int", "ldc_int -5", -5) == "-5");
  CHECK(echo<std::size_t>(tier, "int", "ldc_int 9", 9) == "9");
  CHECK(echo<bool>(tier, "bool", "iconst_2", true) == "true");
  CHECK(echo<float>(tier, "float", "ldc_float 0.25", 0.25F) == "0.25");
  CHECK(echo<double>(tier, "float", "ldc_float 0.1", 0.1) == "0.1");
  CHECK(echo<std::string>(tier, "string", R"(ldc_string $"a\0ö")", {"a\0ö", 4}) == std::string("a\0ö", 4));
  CHECK(echo<std::string_view>(tier, "string", R"(ldc_string "a" iconst_1 concat 2)", "a1") == "a1");
  CHECK(echo<const char*>(tier, "string", R"(ldc_string "a" iconst_1 concat 2)", "a1") == "a1");
  CHECK(echo<const char*>(tier, "string", "zero string", "").empty());
  CHECK(echo<Mood>(tier, "int", "ldc_int 7", Mood::angry) == "7");
  CHECK(echo<std::vector<int>>(tier, "int[]", "zero int[]", {}) == "[]");
  CHECK(echo<std::vector<bool>>(tier, "bool[]", "iconst_1 iconst_0 list_new bool[] 2", {true, false}) ==
        "[true, false]");
  CHECK(echo<std::vector<Mood>>(tier, "int[]", "iconst_1 list_new int[] 1", {Mood::wary}) == "[1]");
  CHECK(echo<std::vector<std::vector<std::string>>>(
            tier, "string[][]", R"(ldc_string "a" list_new string[] 1 zero string[] list_new string[][] 2)",
            {{"a"}, {}}) == "[[a], []]");
}

TEST_CASE("entities and tasks pass through a script whole") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  constexpr Entity hero{0xFEDCBA9876543210};
  Entity seen;
  game.scripts.bind("hero", [&] { return hero; });
  game.scripts.bind("follow", [&](Entity who) { return seen = who, game.scripts.start("idle"); });
  game.scripts.bind("isIdle", [&](pxd::InstanceHandle task) { return game.scripts.inspect(task)->program == "idle"; });
  loadProgram(game, R"(.extern entity hero() .extern task follow(entity who) .extern bool isIdle(task t)
                       .program idle nop .end_program)",
              "call_host hero call_host follow call_host isIdle cast_booltostring print");
  game.finish();
  CHECK(seen.id == hero.id);
  CHECK(game.printed == Lines{"true"});
}

TEST_CASE("bind takes functions, function objects and lambdas that change or cannot be copied") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  struct Subtract {
    int operator()(int a, int b) const { return a - b; }
  };
  game.scripts.bind("plain", twice);
  game.scripts.bind("object", Subtract{});
  game.scripts.bind("wrapped", std::function<int(int)>([](int n) { return n + 100; }));
  game.scripts.bind("counter", [count = 0]() mutable { return ++count; });
  game.scripts.bind("owner", [held = std::make_unique<std::string>("mine")]() -> const std::string& { return *held; });
  loadProgram(game,
              ".extern int plain(int n) .extern int object(int a, int b) .extern int wrapped(int n) "
              ".extern int counter() .extern string owner()",
              "iconst_5 call_host plain iconst_3 call_host object call_host wrapped "
              "call_host owner call_host counter call_host counter concat 4 print");
  game.finish();
  CHECK(game.printed == Lines{"107mine12"});
}

TEST_CASE("a number that does not fit faults the script, and is never cut short") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bind("byte", [](int /*first*/, std::uint8_t /*second*/) { FAIL_CHECK("called"); });
  game.scripts.bind("sizes", [](const std::vector<std::size_t>& /*sizes*/) { FAIL_CHECK("called"); });
  game.scripts.bind("huge", [] { return std::int64_t{1} << 31; });
  game.load(assembled(R"(.extern void byte(int a, int b) .extern void sizes(int[] a) .extern int huge()
    .program a .trigger_on_init iconst_0 ldc_int 256 call_host byte .end_program
    .program b .trigger_on_init iconst_1 ldc_int -1 list_new int[] 2 call_host sizes .end_program
    .program c .trigger_on_init call_host huge .end_program)"));
  game.finish();
  CHECK(game.printed == Lines{"fault: argument 2 of 'byte' is 256, a number outside the range that the engine takes",
                              "fault: argument 1 of 'sizes' holds -1, a number outside the range that the engine takes",
                              "fault: 'huge' must return an int, and gave the number 2147483648"});
}

TEST_CASE("a number that does not fit is named with its property, or from inside a map") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bindProperty(
      "level", [](pxd::Entity) { return std::uint8_t{0}; }, [](pxd::Entity, std::uint8_t) {});
  game.scripts.bind("count", [](const std::map<std::uint8_t, int>& /*counts*/) {});
  const auto compiled = pxd::compile(game.scripts.declarations() + R"(
    program a trigger_on_init { entity e; e.level = 300; }
    program b trigger_on_init { count({1: 1, 257: 2}); })",
                                     "test.prg");
  REQUIRE_OK(compiled);
  game.load(compiled->module);
  game.finish();
  REQUIRE(game.printed.size() == 2);
  CHECK_CONTAINS(game.printed[0], "the new value of the property 'level' is 300, a number outside the range");
  CHECK_CONTAINS(game.printed[1], "argument 1 of 'count' holds 257, a number outside the range");
}

TEST_CASE("a callable may ask for the calling instance") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bind(
      "who", [](Caller& caller, int n) { return fmt::format("{} {} {}", caller.program(), caller.instance().id, n); });
  game.load(assembled(R"(.extern string who(int n)
    .function string ask(int n) iload n call_host who areturn .end_function
    .program guard(int n) iload n call ask print .end_program)"));
  const auto first = game.scripts.start("guard", 10);
  const auto second = game.scripts.start("guard", 20);
  game.finish();
  CHECK(game.printed == Lines{fmt::format("guard {} 10", first.id), fmt::format("guard {} 20", second.id)});
  CHECK(*game.scripts.call<std::string>("ask", 30) == "ask 0 30");
}

TEST_CASE("load lists every missing or mismatched binding in one error") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  for (const char* name : {"getHealth", "right", "result", "count", "type", "waits"}) game.scripts.bind(name, twice);
  const auto loaded = game.scripts.load(assembled(R"(
    .extern int getHelth(int w) .extern int right(int w) .extern bool result(int w) .extern int count()
    .extern int type(float w) .extern latent int waits(int w) .program p .trigger_on_init nop .end_program)"));
  CHECK(test::messageOf(loaded) ==
        "test.asm: error: the engine has not bound 'extern int getHelth(int w)'; did you mean 'getHealth'?\n"
        "test.asm: error: the script declares 'extern bool result(int w)', but the engine has bound 'int result(int)'\n"
        "test.asm: error: the script declares 'extern int count()', but the engine has bound 'int count(int)'\n"
        "test.asm: error: the script declares 'extern int type(float w)', but the engine has bound 'int type(int)'\n"
        "test.asm: error: the script declares 'extern latent int waits(int w)', but the engine has bound "
        "'int waits(int)'");
  CHECK(game.scripts.modules().empty());
  CHECK_FALSE(game.scripts.hasRunningPrograms());
}

TEST_CASE("binding a name again replaces the callable, even from inside it") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bind("word", [&, text = std::string(40, 'a')] {
    game.scripts.bind("word", [] { return "new"; });
    return text;
  });
  loadProgram(game, ".extern string word()", "call_host word print call_host word print");
  CHECK_FAILS(game.scripts.bind("word", twice), "while a module uses it as 'string word()'");
  game.finish();
  CHECK(game.printed == Lines{std::string(40, 'a'), "new"});
  REQUIRE_OK(game.scripts.unload("test"));
  REQUIRE_OK(game.scripts.bind("word", twice));
}

TEST_CASE("a binding that fails is also logged") {
  test::Game game;
  CHECK_FAILS(game.scripts.bind("get health", twice), "cannot bind 'get health'");
  REQUIRE(game.log.size() == 1);
  CHECK_CONTAINS(game.log[0], "cannot bind 'get health'");
}

TEST_CASE("a host function can fail the calling script, and no other") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bind("open", [](Caller& caller, int door) {
    if (door == 1) caller.fail("the door is walled up");
    if (door == 2) throw std::runtime_error("no hinges");
    return std::string("opened");
  });
  game.load(
      assembled(".extern string open(int door)\n.program p(int door) iload door\ncall_host open\nprint .end_program"));
  for (const int door : {1, 2, 3}) game.scripts.start("p", door);
  game.finish();
  CHECK(game.effects == Lines{"0 p: fault: the door is walled up; in p (test.asm:3)",
                              "0 p: fault: open threw an exception: no hinges; in p (test.asm:3)", "0 p: opened",
                              "0 p: end"});
}

TEST_CASE("a host function can stop its caller, or unload it") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  const bool unload = GENERATE(false, true);
  game.scripts.bind("quit", [&](Caller& caller, std::string_view text) {
    CHECK((unload ? static_cast<bool>(game.scripts.unload("test")) : game.scripts.stop(caller.instance())));
    game.record(std::string(text));
    return text;
  });
  loadProgram(game, ".extern string quit(string text)", R"(ldc_string "bye" iconst_1 concat 2 call_host quit print)");
  game.run(2);
  CHECK(game.effects == Lines{"0 p: bye1"});
  CHECK_FALSE(game.scripts.hasRunningPrograms());
}

TEST_CASE("a costly host function uses up the budget") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bind("fixed", [&] { game.record("fixed"); }, {{}, {}, 127});
  game.scripts.bind("varying", [&](Caller& caller) { game.record("varying"), caller.charge(383); });
  loadProgram(game, ".extern void fixed() .extern void varying()",
              "call_host fixed call_host varying call_host fixed nop");
  game.finish();
  CHECK(game.effects == Lines{"0 p: fixed", "1 p: varying", "4 p: fixed", "5 p: end"});
}

TEST_CASE("a latent call waits until the engine resumes it with a result") {
  static_assert(std::is_trivially_copyable_v<Ticket>);
  Asking game(GENERATE(Tier::fast, Tier::reference), R"(ldc_string "I say " iconst_1 call_host ask aadd print)");
  const Ticket ticket = game.tickets.at(0);
  CHECK_FALSE(game.scripts.wake({ticket.instance}));
  game.run(4);
  CHECK(game.scripts.state({ticket.instance}) == InstanceState::latent);
  CHECK_FALSE(game.scripts.nextWakeTime());

  CHECK_FAILS(game.scripts.resume(ticket, 3), "'ask' must be resumed with a string, and was given an int");
  CHECK_FAILS(game.scripts.resume(ticket), "'ask' must be resumed with a string");
  REQUIRE_OK(game.scripts.resume({ticket.instance, ticket.serial}, "yes"));
  CHECK_FAILS(game.scripts.resume(ticket, "no"), "the ticket has been used");
  game.finish();
  CHECK(game.effects == Lines{"5 p: I say yes", "5 p: end"});
}

TEST_CASE("a ticket resumes only the call that it was made for") {
  Asking game(GENERATE(Tier::fast, Tier::reference), "again: iconst_1 call_host ask print goto again");
  REQUIRE_OK(game.scripts.resume(game.tickets.at(0), "first"));
  game.run();
  CHECK(game.tickets.at(0) != game.tickets.at(1));
  CHECK_FAILS(game.scripts.resume(game.tickets.at(0), "stale"), "the ticket has been used");
  CHECK_FALSE(game.scripts.resume(Ticket{}, "null"));
  REQUIRE_OK(game.scripts.resume(game.tickets.at(1), "second"));
  game.run();
  CHECK(game.printed == Lines{"first", "second"});
}

TEST_CASE("a ticket whose script has gone is harmless") {
  Asking game(GENERATE(Tier::fast, Tier::reference));
  const Ticket old = game.tickets.at(0);
  SECTION("stopped") { game.scripts.stop({old.instance}); }
  SECTION("reset") { game.scripts.reset(); }
  SECTION("unloaded") {
    game.scripts.unload("test");
    game.load(assembled(".extern latent string ask(int q) .program p iconst_1 call_host ask print .end_program"));
  }
  const auto successor = game.scripts.start("p");
  game.run();
  CHECK_FAILS(game.scripts.resume(old, "late"), "the ticket's script has ended");
  game.run();
  CHECK(game.scripts.state(successor) == InstanceState::latent);
  CHECK(game.printed.empty());
}

TEST_CASE("a latent function can resume or fail its caller at once") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bindLatent<double>("walk", [&](Caller& caller, Ticket ticket, int steps) {
    if (steps == 0) return caller.fail("nowhere to go");
    CHECK(game.scripts.resume(ticket, steps));
    CHECK_FALSE(game.scripts.resume(ticket, 99));
  });
  loadProgram(game, ".extern latent float walk(int steps)",
              "iconst_3 call_host walk ldc_float 0.5 fadd cast_tostring float print iconst_0 call_host walk pop");
  game.finish();
  CHECK(game.effects == Lines{"1 p: 3.5", "1 p: fault: nowhere to go; in p (test.asm:3)"});
}

TEST_CASE("a latent call without a result can end a function, or a program") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  Ticket kept;
  game.scripts.bindLatent("fade", [&](Ticket ticket) { kept = ticket; });
  loadProgram(game, ".extern latent void fade() .function void f() call_host fade .end_function",
              R"(ldc_string "dark" call f print call_host fade)");
  game.run(2);
  CHECK_FALSE(game.scripts.resume(kept, 1));
  REQUIRE_OK(game.scripts.resume(kept));
  game.run();
  CHECK(game.effects == Lines{"2 p: dark", "2 p: end"});
  CHECK_FAILS(game.scripts.resume(kept), "the ticket's script has ended");
}

TEST_CASE("the engine calls a script function and gets its result") {
  Library game(GENERATE(Tier::fast, Tier::reference));
  pxd::ScriptManager& scripts = game.scripts;
  CHECK(*scripts.call<int>("add", 40, 2) == 42);
  CHECK(*scripts.call<Mood>("test:add", Mood::wary, 6) == Mood::angry);
  CHECK(*scripts.call<double>("half", 3) == 1.5);
  CHECK(*scripts.call<std::string>("greet", "Tam") == "squire Tam");
  CHECK(*scripts.call<std::vector<int>>("both", 1, 2) == std::vector{1, 2});
  CHECK(toString(*scripts.call("both", 1, 2)) == "[1, 2]");
  const std::vector<pxd::Value> arguments{1, 2};
  CHECK(scripts.call("add", pxd::Arguments(arguments))->as<int>() == 3);
  CHECK(*scripts.call<int>("add", pxd::Arguments(arguments)) == 3);
  REQUIRE_OK(scripts.call<void>("earn", 10));
  CHECK(*scripts.global<int>("gold") == 15);
  CHECK(scripts.frame() == 0);
  CHECK_FALSE(scripts.hasRunningPrograms());
}

TEST_CASE("a call that is wrong says why") {
  Library game(GENERATE(Tier::fast, Tier::reference));
  pxd::ScriptManager& scripts = game.scripts;
  CHECK_FAILS(scripts.call("gret", "Tam"), "there is no function 'gret'; did you mean 'greet'?");
  CHECK_FAILS(scripts.call("add", 1), "'add' takes 2 arguments, and was given 1");
  CHECK_FAILS(scripts.call("add", 1, 2.5), "argument 2 of 'add' must be an int, and was given a float");
  CHECK_FAILS(scripts.call("add", 1, std::int64_t{1} << 40), "was given the number 1099511627776");
  CHECK_FAILS(scripts.call<std::string>("add", 1, 2), "'add' returns an int, not a string");
  CHECK_FAILS(scripts.call<std::uint8_t>("add", 200, 100), "'add' gave 300, a number outside the range");
  CHECK_FAILS(scripts.call<std::vector<std::size_t>>("both", 1, -1), "'both' gave a list with a number outside");
  CHECK_FAILS(scripts.call("share", 1, 0), "division by zero; in share (test.asm:7)");
  CHECK_FAILS(scripts.call("rest"), "'rest' can sleep or wait");
  CHECK(*scripts.global<int>("gold") == 5);
}

TEST_CASE("a call runs under a budget of its own") {
  pxd::Limits limits;
  limits.callOpcodes = 302; // Three for each round of `count`, and two to return.
  Library game(GENERATE(Tier::fast, Tier::reference), limits);
  CHECK_FAILS(game.scripts.call("count", 101), "the callOpcodes limit of 302; in count");
  REQUIRE_OK(game.scripts.call("count", 100));
  limits.callOpcodes = 301;
  game.scripts.setLimits(limits);
  CHECK_FAILS(game.scripts.call("count", 100), "the callOpcodes limit of 301");
}

TEST_CASE("a host function can call back into scripts, to a limited depth") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.bind("down", [&](Caller& caller, int n) {
    const pxd::Result<int> below = n == 0 ? 0 : game.scripts.call<int>("sum", n - 1);
    if (!below) caller.fail(below.error().message);
    return below ? *below : 0;
  });
  loadProgram(
      game,
      ".extern int down(int n) .function int sum(int n) iload n iload n call_host down iadd ireturn .end_function",
      "ldc_int 32 call sum cast_inttostring print ldc_int 33 call sum");
  game.finish();
  CHECK(game.printed.at(0) == "528");
  CHECK_CONTAINS(game.printed.at(1), "the callNesting limit of 32 is reached");
}

TEST_CASE("the engine reads and writes globals") {
  Library game(GENERATE(Tier::fast, Tier::reference));
  pxd::ScriptManager& scripts = game.scripts;
  CHECK(*scripts.global<std::string>("test:title") == "squire");
  REQUIRE_OK(scripts.setGlobal("gold", -7));
  REQUIRE_OK(scripts.setGlobal("route", std::vector{0.5, 1.5}));

  CHECK_FAILS(scripts.global("glod"), "there is no global 'glod'; did you mean 'gold'?");
  CHECK_FAILS(scripts.global<std::string>("gold"), "the global 'gold' is an int, not a string");
  CHECK_FAILS(scripts.global<std::size_t>("gold"), "'gold' gave -7, a number outside the range");
  CHECK_FAILS(scripts.setGlobal("gold", "much"), "the global 'gold' is an int, and cannot hold a string");
  CHECK_FAILS(scripts.setGlobal("most", 1), "'most' is a constant");
  CHECK(*scripts.global<int>("most") == 100);

  scripts.start("show");
  game.finish();
  CHECK(game.printed == Lines{"-7", "[0.5, 1.5]"});
}

TEST_CASE("the manager writes its bindings as declarations") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  pxd::ScriptManager& scripts = game.scripts;
  scripts.bind(
      "sway",
      [](Caller& /*caller*/, const std::vector<Mood>& moods, bool last) { return last ? moods.back() : moods.front(); },
      {{"moods"}, "Picks one.\nNever waits."});
  scripts.bindLatent<bool>("walkTo", [](Ticket /*ticket*/, Entity /*who*/, float /*x*/) {}, {{"who", "x"}});
  scripts.declareEnum<Mood>("Mood", {{"calm", Mood::calm}, {"wary", Mood::wary}, {"angry", Mood::angry}},
                            "How it feels.");

  const test::TemporaryFolder folder;
  REQUIRE_OK(scripts.writeDeclarations(folder.path("engine.prg")));
  CHECK(test::readAll(folder.path("engine.prg")) ==
        R"(// What the engine offers to scripts. The engine writes this file, so edits to it will be lost.

/// How it feels.
enum Mood { calm, wary, angry = 7 }

/// Picks one.
/// Never waits.
extern Mood sway(Mood[] moods, bool arg2);

extern latent bool walkTo(entity who, float x);
)");
  CHECK_FAILS(scripts.writeDeclarations(folder.path("missing/engine.prg")), "missing/engine.prg: error:");

  const auto compiled = pxd::compileFile(folder.write("user.prg", R"(import "engine.prg";
    program p(entity who) { print((int)sway([Mood.calm, Mood.angry], true)); print(walkTo(who, 1.5)); })"));
  REQUIRE_OK(compiled);
  game.load(compiled->module);
  const auto walker = scripts.start("p", Entity{1});
  game.finish();
  CHECK(game.printed == Lines{"7"});
  CHECK(scripts.state(walker) == InstanceState::latent);
}
