// When native code runs and when it does not, and the command line's part in it.

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/compiled.hpp"
#include "support/native.hpp"

#include <pxd/detail/native_source.hpp>

#include <fmt/core.h>
#include <pthread.h>

namespace {

std::string counterSource(int step) {
  return fmt::format("program count trigger_on_init {{ for (int n = 0; true; n += {}) {{ print(n); sleep(0); }} }}",
                     step);
}

std::string withReplaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string joinedLog(const test::Game& game) {
  std::string text;
  for (const std::string& line : game.log) text += line + '\n';
  return text;
}

struct OpcodeWatcher : pxd::Observer {
  bool wantsOpcodes() const noexcept override { return true; }
  void beforeOpcode(const pxd::OpcodeEvent& /*event*/) noexcept override { ++opcodes; }
  int opcodes = 0;
};

} // namespace

TEST_CASE("a running script leaves native code for an edit or a debugger, and comes back") {
  const pxd::VerifiedModule original = test::compiledSource(counterSource(1001));
  test::buildNative({original}, {"-O0"}, "counter");
  pxd::ScriptManager untold;
  REQUIRE_OK(untold.load(original, "any name"));
  CHECK(untold.isNative("any name"));
  CHECK_FALSE(untold.isNative("no such module"));
  untold.setTier(pxd::Tier::fast);
  CHECK_FALSE(untold.isNative("any name"));

  test::Game game(pxd::Tier::native);
  game.load(original, "counter");
  game.run(2);
  OpcodeWatcher watcher;
  game.scripts.addObserver(watcher);
  CHECK_FALSE(game.scripts.isNative("counter"));
  game.run();
  CHECK(watcher.opcodes > 0);
  game.scripts.removeObserver(watcher);
  CHECK(game.scripts.isNative("counter"));
  CHECK(game.log.empty());

  pxd::Snapshot before;
  REQUIRE_OK(game.scripts.snapshot(before));
  REQUIRE_OK(game.scripts.reload(test::compiledSource(counterSource(5)), "counter"));
  CHECK_FALSE(game.scripts.isNative("counter"));
  CHECK_CONTAINS(joinedLog(game),
                 "the module 'counter' is interpreted: it differs from the module that its native code was made from");
  game.run();
  REQUIRE_OK(game.scripts.rewind(before));
  CHECK(game.scripts.isNative("counter"));
  game.run();
  CHECK(game.printed == test::Lines{"0", "1001", "2002", "2007", "3003"});
}

TEST_CASE("generated code is what runs, unless it is of another version or lacks a file") {
  const auto textsOf = [](const pxd::VerifiedModule& module, const char* name) {
    return *pxd::detail::writeNativeSource(module, name, 2);
  };
  const pxd::VerifiedModule marked = test::compiledSource(counterSource(1002));
  const pxd::VerifiedModule older = test::compiledSource(counterSource(1003));
  std::string many = counterSource(1004);
  for (int i = 0; i < 500; ++i) many += fmt::format("int f{0}(int n) {{ return n * n + {0}; }}\n", i);
  const pxd::VerifiedModule halved = test::compiledSource(many);
  // Changing a number in the text shows whether it ran.
  test::buildNativeTexts(
      {withReplaced(textsOf(marked, "marked")[0], "(1002U)", "(7U)"),
       withReplaced(withReplaced(textsOf(older, "older")[0], "VERSION == 1", "VERSION == 0"), "({1, ", "({0, "),
       textsOf(halved, "halved")[0]});

  test::Game game(pxd::Tier::native);
  game.load(marked, "marked");
  game.load(older, "older");
  game.load(halved, "halved");
  game.run(2);
  CHECK(game.printed == test::Lines{"0", "0", "0", "7", "1003", "1004"});
  CHECK_CONTAINS(joinedLog(game), "'older' is interpreted: its native code was made by another version of pxd");
  CHECK_CONTAINS(joinedLog(game), "'halved' is interpreted: a file of its native code is missing");
}

TEST_CASE("native code recurses 100,000 deep on a small stack, and keeps to the limits") {
  const pxd::VerifiedModule module = test::compiledSource(R"(
    extern int again(int n);
    int plain(int n) { return n == 0 ? 0 : plain(n - 1) + 1; }
    int talking(int n) { return n == 0 ? again(0) : talking(n - 1) + 1; }
    int nested(int n) { return n == 0 ? 0 : plain(300) - 300 + again(n); }
    void endless() { endless(); }
    program deep trigger_on_init { print(plain(100000)); print(talking(100000)); print(nested(25)); endless(); }
    program hoard trigger_on_init { int[] all; while (true) push(all, 1); })");
  test::buildNative({module});
  pxd::Limits limits;
  limits.listLength = 1000;
  limits.instanceMemory = 8 << 20;
  test::Game game(pxd::Tier::native, limits);
  game.scripts.setOpcodeBudget(pxd::unlimited);
  game.scripts.bind("again", [&](int n) { return n == 0 ? 0 : *game.scripts.call<int>("nested", n - 1) + 1; });
  game.load(module);
  REQUIRE(game.scripts.isNative("test"));

  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{256} * std::stoul(PXD_STACK_KIB));
  pthread_t thread{};
  const auto play = [](void* each) -> void* {
    static_cast<test::Game*>(each)->run();
    return nullptr;
  };
  REQUIRE(pthread_create(&thread, &attributes, play, &game) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  REQUIRE(game.printed.size() == 5);
  CHECK(test::Lines(game.printed.begin(), game.printed.begin() + 3) == test::Lines{"100000", "100000", "25"});
  CHECK_CONTAINS(game.printed[3], "instanceMemory");
  CHECK_CONTAINS(game.printed[4], "listLength");
}

TEST_CASE("native code calls a host function as it is bound now, with its cost and its exceptions") {
  const pxd::VerifiedModule module = test::compiledSource(
      "extern int ask(); program p { for (int i = 0; i < 4; i++) print(ask()); } program q { print(ask()); }");
  test::buildNative({module});
  test::Lines effects;
  for (const pxd::Tier tier : {pxd::Tier::reference, pxd::Tier::native}) {
    test::Game game(tier);
    const auto throwing = [] { return std::stoi("no number"); };
    const auto costly = [&] {
      game.scripts.bind("ask", throwing);
      return 2;
    };
    game.scripts.bind("ask", [&] {
      game.scripts.bind("ask", costly, {{}, "", 300});
      return 1;
    });
    game.load(module);
    game.scripts.start("p");
    game.finish();
    REQUIRE_OK(game.scripts.unbind("ask"));
    game.scripts.start("q");
    game.finish();
    REQUIRE(game.printed.size() == 4);
    CHECK_CONTAINS(game.printed[2], "ask threw an exception");
    if (tier == pxd::Tier::native) CHECK(game.effects == effects);
    effects = game.effects;
  }
}

TEST_CASE("native code rounds a product before it adds, whatever the flags") {
  const pxd::VerifiedModule module = test::compiledSource("float rest(float a, float b) { return a * a - b; }");
  test::buildNative({module}, {"-O3", "-march=native", "-ffp-contract=fast"});
  test::Game game(pxd::Tier::native);
  game.load(module);
  REQUIRE(game.scripts.isNative("test"));
  CHECK(*game.scripts.call<double>("rest", 1 + 0x1p-30, 1 + 0x1p-29) == 0);
}

TEST_CASE("pxd writes native code, builds it in a private cache, and says what it lacks") {
  const test::TemporaryFolder folder;
  const std::string name = "a \"b\"\n#error";
  folder.write(name + ".prg", "program p trigger_on_init { print(\"*/ #error\"); sleep(100); print(6 * 7); }");
  const std::string script = test::shellQuoted(name + ".prg");
  const auto run = [&](const std::string& settings, const std::string& flags = "") {
    return test::shell(folder, "XDG_CACHE_HOME=$PWD/cache " + settings + " pxd run --tier native --frame-ms 16 " +
                                   script + flags);
  };
  const test::Outcome missing = run("CXX=no-such-compiler");
  CHECK(missing.status == 1);
  CHECK_CONTAINS(missing.err, "native code needs a C++17 compiler, and 'no-such-compiler' cannot be run");
  CHECK_CONTAINS(run("CXX=false").err, "'false' could not build the native code");

  CHECK(run("", " --frames 2 --save half.save").out == "*/ #error\n");
  CHECK(test::shell(folder, "stat -c %a cache/pxd; ls cache/pxd | wc -l").out == "700\n2\n");
  CHECK(test::shell(folder, "XDG_CACHE_HOME=$PWD/cache pxd run --tier native --frame-ms 16 --restore half.save").out ==
        "42\n");
  CHECK(test::shell(folder, "truncate -s 5000 cache/pxd/*.so").status == 0);
  CHECK(run("").out == "*/ #error\n42\n");
  CHECK(test::shell(folder, "chmod 777 cache/pxd").status == 0);
  CHECK_CONTAINS(run("").err, "other users have access to it");

  CHECK(test::shell(folder, "pxd compile --native --files 2 -o out.cpp " + script + " && test -f out-2.cpp").status ==
        0);
  CHECK(test::readAll(folder.path("out.cpp")).find("#error") == std::string::npos);
  const test::Outcome loose = test::shell(folder, "c++ -fsyntax-only -ffast-math -I '" PXD_SOURCE_DIR
                                                  "/runtime/include' -I '" PXD_SOURCE_DIR "/loader/include' out.cpp");
  CHECK_CONTAINS(loose.err, "native code needs exact floats");
  CHECK(test::shell(folder, "pxd compile --native " + script + " -o " + script).status == 2);
}
