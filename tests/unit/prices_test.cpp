// What work takes of a frame's budget. How long it takes is for the benchmark to show.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include "../../bench/worst/stage.hpp"
#include "host/logger.hpp"
#include "values/characters.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/bit_cast.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <numbers>
#include <random>

namespace {

using test::compiledSource;
using test::Lines;

constexpr const char* worstCases = PXD_SOURCE_DIR "/bench/worst";

std::string manyTimes(std::string_view pattern, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += fmt::format(fmt::runtime(pattern), i);
  return all;
}

enum class Way : std::uint8_t { plain, reference, snapshot, rewound, restored, watched };

/// Forty instances are woken, and each does `work` once. Gives how many get their turn in a frame of 1,000 opcodes.
std::size_t turnsInOneFrame(const pxd::VerifiedModule& module, Way way) {
  test::Game game(way == Way::reference ? pxd::Tier::reference : pxd::Tier::fast);
  game.scripts.bind("takeTexts", [](const std::vector<std::string>& /*texts*/) {});
  game.load(module);
  for (int i = 0; i < 40; ++i) game.scripts.start("p");
  game.finish();
  pxd::Snapshot snapshot;
  if (way == Way::snapshot || way == Way::rewound) REQUIRE_OK(game.scripts.snapshot(snapshot));
  if (way == Way::rewound) REQUIRE_OK(game.scripts.rewind(snapshot));
  if (way == Way::restored) REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  pxd::Observer observer;
  if (way == Way::watched) {
    game.scripts.addObserver(observer);
    game.scripts.setLogLevel(pxd::LogLevel::debug);
    game.scripts.onFault(nullptr);
  }
  game.scripts.setFrameBudget(1000);
  game.scripts.emit("go");
  game.run();
  game.scripts.removeObserver(observer);
  return static_cast<std::size_t>(*game.scripts.global<int>("turns"));
}

/// Its strings have `size` bytes, and its lists as many items.
pxd::VerifiedModule moduleFor(std::string_view work, int size) {
  return compiledSource(fmt::format(R"(
    extern void takeTexts(string[] texts);
    int turns; string text = "{0}";
    void wide() {{ if (time() < 0) {{ {1} }} }}
    program broad {{ if (time() < 0) {{ {1} }} wait("never"); print(0); }}
    {2}
    program p {{
      int[] ints; float[] floats; string[] texts; string[][] nested; string ping = "ping"; string _s; int _n; float _x;
      for (int i = 0; i < {3}; i++) {{ push(ints, i); push(floats, i); push(texts, "" + i); push(nested, [ping]); }}
      int[] _shared = ints; string[] _sharedTexts = texts; string[] own = texts + [ping]; task other = spawn broad();
      wait("go"); turns++; {4}; wait("never"); print(0);
    }})",
                                    std::string(static_cast<std::size_t>(size), '1'), manyTimes("string _v{};", size),
                                    manyTimes("program q{}(int _n) trigger_on(\"ping\") {{}}", std::min(size, 16)),
                                    size, work));
}

} // namespace

TEST_CASE("every opcode and built-in function has a worst case in the benchmark") {
  std::vector<bench::WorstCase> cases = bench::readWorstCases(worstCases);
  CHECK(bench::findUncovered(cases).empty());

  for (bench::WorstCase& worst : cases) {
    if (worst.title == "imul") worst.title = "ixor";
    if (worst.title == "ixor" && worst.text.find("imul") == std::string::npos) worst.title = "other";
    if (worst.title == "sqrt()") worst.text = "x = 1;";
  }
  CHECK(bench::findUncovered(cases) == Lines{"imul", "ixor", "sqrt()"});
}

TEST_CASE("the worst cases take the same turns on both interpreters") {
  std::string title;
  for (const bench::WorstCase& worst : bench::readWorstCases(worstCases)) {
    if (worst.frames == 0 || worst.size > 100 || (worst.size > 0 && worst.size < 20)) continue;
    if (std::exchange(title, worst.title) == worst.title) continue;
    CAPTURE(worst.title);
    const pxd::VerifiedModule module = bench::buildCase(worst);
    const auto play = [&](pxd::Tier tier) {
      bench::ModStage stage;
      stage.scripts.setTier(tier);
      stage.scripts.setLogLevel(pxd::LogLevel::off);
      stage.scripts.setFrameBudget(5000);
      REQUIRE_OK(stage.scripts.load(module, "mod"));
      stage.startWorkers();
      for (int frame = 0; frame < 4; ++frame) stage.runFrame();
      return *stage.scripts.stateHash();
    };
    CHECK(play(pxd::Tier::fast) == play(pxd::Tier::reference));
  }
}

TEST_CASE("work that is not charged still counts in the frame's budget, alike in every way of running it") {
  const std::string work =
      GENERATE("_n = find(text, \"12\")", "_x = (float)text", "_n = (int)text", "_s = text + text + text",
               "_s = substring(text, 1) + length(text)", "_s = (string)floats", "_s = (string)ints", "ints[0] = 1",
               "texts[0] = ping", "own = []", "nested = []", "_n = contains(texts, ping) ? 1 : 0",
               "_n = floats == floats ? 1 : 0", "takeTexts(texts)", "wide()", "spawn broad()", "stop(other)",
               "emit(ping); emit(ping)", "emit(text + text)");
  CAPTURE(work);
  const pxd::VerifiedModule longOnes = moduleFor(work, 480);
  const std::size_t turns = turnsInOneFrame(longOnes, Way::plain);
  CHECK(turns < 40);
  for (const Way way : {Way::reference, Way::snapshot, Way::rewound, Way::restored, Way::watched})
    CHECK(turnsInOneFrame(longOnes, way) == turns);
  CHECK(turnsInOneFrame(moduleFor(work, 2), Way::plain) == 40);
}

TEST_CASE("a snapshot changes no toll, whatever the length of the list that it holds") {
  const int size = GENERATE(7, 8, 9, 30, 31, 32, 40);
  const pxd::VerifiedModule module =
      moduleFor("floats[0] = 1; push(own, ping); own = []; nested = []; _x = (float)(text + text)", size);
  const std::size_t turns = turnsInOneFrame(module, Way::plain);
  for (const Way way : {Way::snapshot, Way::rewound, Way::restored}) CHECK(turnsInOneFrame(module, way) == turns);
}

TEST_CASE("a fault counts in the frame's budget, whether or not anyone hears of it") {
  // Twenty have their lines free, the next pays 600 for its line, and those after it are of a flood.
  const pxd::VerifiedModule module = moduleFor("_x = time() * time() + time(); _n = 1 / _n", 2);
  const std::size_t turns = turnsInOneFrame(module, Way::plain);
  CHECK((turns > 20 && turns < 40));
  for (const Way way : {Way::reference, Way::restored, Way::watched}) CHECK(turnsInOneFrame(module, way) == turns);
}

TEST_CASE("a toll holds up no instance") {
  test::Game game;
  game.load(compiledSource("program p(string text) { for (int i = 0; i < 5; i++) print(find(text, \"ab\")); }"));
  game.scripts.setFrameBudget(GENERATE(0U, 100U));
  game.scripts.start("p", std::string(4000, 'a'));
  game.run();
  CHECK(game.printed.size() == 5);
}

TEST_CASE("what an instance overspends counts in that frame's budget, and only there") {
  test::Game game(GENERATE(pxd::Tier::fast, pxd::Tier::reference));
  int calls = 0;
  game.scripts.bind("slow", [&](pxd::Caller& caller) { ++calls, caller.charge(5000); });
  game.load(compiledSource("extern void slow(); program p { slow(); print(1); }"));
  game.scripts.setFrameBudget(10'000);
  for (int i = 0; i < 200; ++i) game.scripts.start("p");
  game.run();
  CHECK(calls == 2);
  game.run(99);
  CHECK(calls == 200);
}

TEST_CASE("tolls count against callOpcodes, at the same opcode on both interpreters") {
  const pxd::VerifiedModule module = compiledSource(fmt::format(
      R"(int rounds; string text = "{}"; int f() {{ int n; while (true) {{ n += find(text, "ab"); rounds++; }} return n; }})",
      std::string(4000, 'a')));
  std::vector<int> rounds;
  for (const pxd::Tier tier : {pxd::Tier::fast, pxd::Tier::reference}) {
    test::Game game(tier);
    game.load(module);
    CHECK_FAILS(game.scripts.call("f"), "callOpcodes");
    rounds.push_back(*game.scripts.global<int>("rounds"));
  }
  CHECK(rounds[0] == rounds[1]);
  CHECK(rounds[0] < 600);
}

TEST_CASE("a program that spawns itself twice stops faulting") {
  pxd::Limits limits;
  if (GENERATE(true, false)) {
    limits.instances = 2000;
  } else {
    limits.managerMemory = 256 << 10;
  }
  test::Game game(pxd::Tier::fast, limits);
  game.load(compiledSource("program twin trigger_on_init { spawn twin(); spawn twin(); sleep(100000); return; }"));
  game.run(60);
  CHECK(game.printed.size() < 3000);
  game.printed.clear();
  game.run(10);
  CHECK(game.printed.empty());
}

TEST_CASE(
    "the seat of a script that was refused a start is free for the engine at once, and for scripts in the next frame") {
  pxd::Limits limits;
  limits.instances = 2;
  test::Game game(pxd::Tier::fast, limits);
  game.load(compiledSource(R"(program child { print("child"); } program greedy { spawn child(); }
      program patient(int frames) { for (int i = 0; i < frames; i++) sleep(0); spawn child(); })"));
  const std::string refusal = "fault: cannot start 'child': the instances limit of 2 is reached";
  const int frames = GENERATE(0, 1);
  game.scripts.start("greedy");
  game.scripts.start("patient", frames);
  game.finish();
  CHECK(game.printed == Lines{refusal, frames == 0 ? refusal : "child"});

  bool restarted = false;
  game.scripts.onFault(
      [&](const pxd::Fault& /*fault*/) { restarted = static_cast<bool>(game.scripts.start("child")); });
  game.scripts.start("greedy");
  game.scripts.start("patient", 9);
  game.run();
  CHECK(restarted);
}

TEST_CASE("a message that the log drops is never made") {
  const pxd::detail::Counters counters;
  const pxd::detail::ProgramTable programs;
  const pxd::Limits limits;
  pxd::detail::Logger log(counters, programs, limits);
  log.setCallback([](const pxd::LogRecord& /*record*/) {});
  const bool isOn = GENERATE(true, false);
  log.setLevel(isOn ? pxd::LogLevel::warning : pxd::LogLevel::off);
  std::uint32_t made = 0;
  for (int i = 0; i < 1000; ++i)
    log.write({pxd::LogLevel::error, "fault", "p"}, [&] { return std::to_string(++made); });
  CHECK(made == (isOn ? limits.logRepeats : 0));
}

TEST_CASE("long names are cut short in faults and in the log") {
  const std::string name(100'000, 'n');
  test::Game game;
  pxd::Fault heard;
  game.scripts.onFault([&](const pxd::Fault& fault) { heard = fault; });
  game.load(compiledSource(fmt::format(R"(program first{0}last(int n) trigger_on("{0}") {{ print(1 / n); }})", name),
                           name + ".prg"));
  game.scripts.emit(name);
  game.scripts.emit(name, 0);
  game.run();
  REQUIRE(game.log.size() == 2);
  for (const std::string& line : game.log) {
    CHECK(line.size() < 1000);
    CHECK_CONTAINS(line, "nnn...nnn");
  }
  CHECK((heard.program.size() < 1100 && heard.program.starts_with("first") && heard.program.ends_with("last")));
  CHECK((heard.callStack.at(0).file.size() < 1100 && heard.callStack.at(0).file.ends_with(".prg")));
}

TEST_CASE("an event with a long name wakes just those that wait for it") {
  test::Game game;
  game.load(compiledSource("program p(string name, int n) { wait(name); print(n); }"));
  const std::string name(GENERATE(495U, 496U, 5000U), 'n');
  for (int n = 0; n < 4; ++n) game.scripts.start("p", name + (n % 2 == 0 ? "a" : "b"), n);
  game.run();
  CHECK(game.scripts.emit(name + "b") == 2);
  game.run();
  CHECK(game.printed == Lines{"1", "3"});
}

TEST_CASE("the remainder of floats is the C library's, bit for bit") {
  using pxd::detail::bitCast;
  std::mt19937_64 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto pick = [&] {
    constexpr std::array edges{0.0, -0.0, 1.0, 3.0, 0x1p-1074, 0x1p-1022, 0x1.fffffffffffffp1023, HUGE_VAL, -HUGE_VAL};
    switch (random() % 5) {
    case 0: return edges.at(random() % edges.size());
    case 1: return bitCast<double>(random() >> (random() % 64));
    case 2: return bitCast<double>(random() << (random() % 64));
    case 3: return static_cast<double>(random() >> (random() % 64)) / 1000;
    default: return bitCast<double>(random());
    }
  };
  std::size_t wrong = 0;
  for (int i = 0; i < 200'000; ++i) {
    const double a = pick();
    const double b = pick();
    const double ours = pxd::detail::floatRemainder(a, b);
    const double theirs = std::fmod(a, b);
    if (std::isnan(theirs) ? !std::isnan(ours) : bitCast<std::uint64_t>(ours) != bitCast<std::uint64_t>(theirs))
      ++wrong;
  }
  CHECK(wrong == 0);
}

TEST_CASE("the sine and the cosine of a huge angle are exactly those of its remainder") {
  using pxd::detail::bitCast;
  std::mt19937_64 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
  constexpr double turn = 2 * std::numbers::pi;
  std::size_t wrong = 0;
  const auto compare = [&](double angle) {
    for (const auto function : {pxd::detail::sine, pxd::detail::cosine}) {
      if (bitCast<std::uint64_t>(function(angle)) != bitCast<std::uint64_t>(function(std::fmod(angle, turn)))) ++wrong;
    }
  };
  for (int exponent = 27; exponent <= 1023; ++exponent) {
    for (const double digits : {1.0, turn / 4, -turn / 4, 0x1.fffffffffffffp0}) compare(std::ldexp(digits, exponent));
    for (int i = 0; i < 100; ++i)
      compare(std::ldexp((i % 2 == 0 ? 1 : -1) * (1 + static_cast<double>(random() >> 12) * 0x1p-52), exponent));
  }
  CHECK(wrong == 0);
}

TEST_CASE("counting, skipping and searching agree with the plain ways, on any bytes") {
  std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto someBytes = [&](std::size_t most, std::string_view letters) {
    std::string text(random() % most, ' ');
    for (char& byte : text) byte = letters[random() % letters.size()];
    return text;
  };
  std::size_t wrong = 0;
  for (int i = 0; i < 20'000; ++i) {
    const std::string_view letters = i % 2 == 0 ? "aaaaaab" : "a\x7f\x80\xbf\xc0\xff";
    const std::string text = someBytes(200, letters);
    const std::string wanted = i % 3 == 0 ? text.substr(random() % (text.size() + 1)) : someBytes(8, letters);
    const auto count = static_cast<int>(random() % 150) - 1;
    std::string_view rest = text;
    for (int n = 0; n < count && !rest.empty(); ++n) rest.remove_prefix(pxd::detail::firstCharacter(rest).size());
    const bool agree = pxd::detail::charactersIn(text) == pxd::detail::countCharacters(text) &&
                       pxd::detail::skipCharacters(text, count) == rest &&
                       pxd::detail::search(text, wanted) == text.find(wanted);
    if (!agree) ++wrong;
  }
  CHECK(wrong == 0);
}

TEST_CASE("freeing a large value ends the turn, so one turn cannot free many") {
  const std::string drop =
      GENERATE("first = []; second = [];", "both[0] = []; both[1] = [];", "stop(one); stop(other);");
  test::Game game(GENERATE(pxd::Tier::fast, pxd::Tier::reference));
  game.scripts.setOpcodeBudget(pxd::unlimited);
  game.load(test::compiledSource(R"(
      int[][] make() { int[][] rows; for (int i = 0; i < 10000; i++) { push(rows, [i]); } return rows; }
      int[][] first = make(); int[][] second = make(); int[][][] both = [make(), make()];
      program hold { int[][] rows = make(); sleep(99999); print(length(rows)); }
      program p trigger_on_init { task one = spawn hold(); task other = spawn hold(); sleep(20); )" +
                                 drop + "print(running(one) == running(other)); }"));
  game.run(2);
  game.scripts.setOpcodeBudget(128);
  game.run(3);
  CHECK(game.printed.empty());
  game.run(3);
  CHECK(game.printed == test::Lines{"true"});
}
