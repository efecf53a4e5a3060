#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/compiled.hpp"

#include <pxd/detail/envelope.hpp>

namespace {

using test::compiledSource;
using test::Lines;

constexpr std::string_view quest = R"(
  extern latent string ask(entity who);
  extern void greet(entity who);
  int[] found;
  int dig(int depth) { if (depth == 0) { sleep(40); return 0; } return 1 + dig(depth - 1); }
  program quest(entity who) {
    string answer = ask(who);
    greet(who);
    push(found, dig(30));
    print($"{answer} {found} {random(0, 1000000)}");
  }
)";

struct QuestGame : test::Game {
  QuestGame() {
    scripts.bindLatent<std::string>("ask", [this](pxd::Ticket given, pxd::Entity /*who*/) { ticket = given; });
    scripts.bind("greet", [this](pxd::Entity who) { printed.push_back("hello " + std::to_string(who.id)); });
  }
  pxd::Ticket ticket;
};

} // namespace

TEST_CASE("handles, tickets, entities and the engine's data come through a save") {
  QuestGame game;
  game.load(compiledSource(quest));
  const pxd::InstanceHandle handle = game.scripts.start("quest", pxd::Entity{7});
  game.run(2);
  const auto save = game.scripts.save({"world", [](pxd::Entity entity) { return pxd::Entity{entity.id + 100}; }});

  QuestGame later;
  const auto restored =
      later.scripts.restore(*save, {.translate = [](pxd::Entity entity) { return pxd::Entity{entity.id * 2}; }});
  REQUIRE_OK(restored);
  CHECK(restored->userData == "world");
  CHECK(later.scripts.frame() == 2);
  CHECK(later.scripts.state(handle) == pxd::InstanceState::latent);
  for (QuestGame* each : {&game, &later}) {
    REQUIRE_OK(each->scripts.resume(game.ticket, "yes"));
    each->finish();
  }
  CHECK(later.printed == Lines{"hello 214", game.printed.at(1)});
  CHECK(later.printed[1].starts_with("yes [30] "));
}

TEST_CASE("a save that is damaged, cut short, newer or of another kind is refused, and the manager stays") {
  QuestGame game;
  game.load(compiledSource(quest));
  game.scripts.start("quest", pxd::Entity{7});
  const std::string save = *game.scripts.save();
  game.run();
  const std::string before = *game.scripts.save();
  for (std::size_t size = 1; size < save.size(); ++size)
    CHECK_FAILS(game.scripts.restore(save.substr(0, size)), "truncated");
  std::string changed = save;
  changed.back() ^= 1;
  CHECK_FAILS(game.scripts.restore(changed), "checksum");
  changed = save;
  changed[8] = pxd::detail::saveEnvelope.version + 1;
  CHECK_FAILS(game.scripts.restore(changed), "use a newer pxd");
  CHECK_FAILS(game.scripts.restore(""), "empty");
  CHECK_FAILS(game.scripts.restore(test::bytesOf(compiledSource(quest))), "this is a script binary, not a saved game");
  CHECK_FAILS(game.scripts.loadFromMemory(save, "x"), "this is a saved game");
  CHECK_FAILS(game.scripts.restore(save, {.accept = [](std::string_view /*data*/) { return pxd::Error{"not mine"}; }}),
              "not mine");
  CHECK_FAILS(test::Game().scripts.restore(save), "has not bound 'extern latent string ask");
  CHECK(*game.scripts.save() == before);
}

TEST_CASE("a save outlives a patch, even one that drops an extern") {
  test::Game old;
  old.scripts.bind("gone", [] {});
  old.load(
      compiledSource("extern void gone(); program p trigger_on_init { for (int i = 0;; i++) { gone(); sleep(0); } }"));
  old.run(3);
  const std::string save = *old.scripts.save();

  test::Game patched;
  patched.load(compiledSource("program p trigger_on_init { for (int i = 0;; i++) { print(i); sleep(0); } }"));
  patched.load(compiledSource("int x;"), "other");
  CHECK_FAILS(patched.scripts.restore(save, {.keepLoadedCode = false}), "has not bound");
  const auto restored = patched.scripts.restore(save);
  REQUIRE_OK(restored);
  CHECK(restored->reloads.at(0).moved.size() == 1);
  CHECK(restored->unloaded == Lines{"other"});
  patched.run();
  CHECK(patched.printed == Lines{"3"});
}

TEST_CASE("snapshots and saves do not change what copying a long list is charged") {
  const auto module = compiledSource(R"(
    program p trigger_on_init {
      int[] own = [1]; for (int i = 0; i < 14; i++) own += own;
      int[] shared = own + own; int[][] nested = [shared, own + own]; wait("go");
      own[0] = 2; print(1); shared[0] = 2; print(2); nested[0][0] = 2; print(3); nested[1][0] = 2; print(4);
    })");
  std::vector<Lines> runs;
  for (int way = 0; way < 4; ++way) {
    test::Game game;
    pxd::Snapshot snapshot;
    game.load(module);
    game.finish();
    if (way == 1 || way == 2) REQUIRE_OK(game.scripts.snapshot(snapshot));
    if (way == 2) REQUIRE_OK(game.scripts.rewind(snapshot));
    if (way == 3) REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
    game.scripts.emit("go");
    game.finish();
    runs.push_back(game.effects);
    CHECK(runs.back() == runs.front());
  }
  CHECK(std::stoi(runs[0][1]) > std::stoi(runs[0][0]) + 5); // The copy of the shared list is charged.
}

TEST_CASE("the hash sees values, and not file names or lines") {
  const auto hashOf = [](std::string_view source, std::string_view file, int value) {
    test::Game game;
    game.load(compiledSource(source, file));
    REQUIRE_OK(game.scripts.setGlobal("g", std::vector<std::vector<int>>{{value}}));
    return *game.scripts.stateHash();
  };
  const std::uint64_t hash = hashOf("int[][] g; void f() { print(1); }", "a.prg", 1);
  CHECK(hash == hashOf("\nint[][] g;\nvoid f() { print(1); }", "elsewhere/b.prg", 1));
  CHECK(hash != hashOf("int[][] g; void f() { print(1); }", "a.prg", 2));
  CHECK(hash != hashOf("int[][] g; void f() { print(2); }", "a.prg", 1));
}

TEST_CASE("a snapshot brings back its code, outlives its manager, and fits no other") {
  pxd::Snapshot snapshot;
  test::Game game;
  CHECK_FAILS(game.scripts.rewind(snapshot), "empty");
  game.load(
      compiledSource(R"(program p trigger_on_init { string s = "old" + 1; while (true) { print(s); sleep(0); } })"));
  game.run();
  REQUIRE_OK(game.scripts.snapshot(snapshot));
  CHECK(snapshot.frame() == 1U);
  CHECK_FAILS(test::Game().scripts.rewind(snapshot), "another manager");
  REQUIRE_OK(game.scripts.reload(compiledSource("program p trigger_on_init { while (true) { print(2); sleep(0); } }"),
                                 "test"));
  game.run();
  REQUIRE_OK(game.scripts.unload("test"));
  REQUIRE_OK(game.scripts.rewind(snapshot));
  game.run();
  CHECK(game.printed == Lines{"old1", "2", "old1"});
}

TEST_CASE("a million instances, each with its own string, are saved and restored") {
  constexpr int count = 1'000'000;
  test::Game game;
  game.load(compiledSource(
      R"(int sum; program p(int id) { string name = "n" + id; wait("go"); sum += (int)substring(name, 1) - id + 1; })"));
  game.scripts.onEnd(nullptr);
  const auto program = game.scripts.findProgram("p");
  for (int id = 0; id < count; ++id) game.scripts.start(program, id);
  game.run();
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  CHECK(game.scripts.emit("go") == count);
  game.run();
  CHECK(*game.scripts.global<int>("sum") == count);
}

TEST_CASE("the binary and the save of each format version still load") {
  const test::TemporaryFolder folder;
  const std::string kept = PXD_SOURCE_DIR "/tests/formats/";
  const std::string expected = test::readAll(kept + "version1.txt");
  CHECK(test::shell(folder, "pxd run --frame-ms 16 " + test::shellQuoted(kept + "version1.cde")).out == expected);
  CHECK(test::shell(folder, "pxd run --frame-ms 16 --restore " + test::shellQuoted(kept + "version1.save")).out ==
        expected);
}

TEST_CASE("pxd run saves, restores under an edit, and keeps an earlier save when the disk is full") {
  const test::TemporaryFolder folder;
  const std::string loop = "program p trigger_on_init { for (int i = 0;; i++) { setHealth(0, getHealth(0) + 1); "
                           "print(i + WORD + getHealth(0)); sleep(20); } }";
  const std::string head = "extern int getHealth(int w); extern void setHealth(int w, int h); const string WORD = ";
  folder.write("a.prg", head + "\" a \";" + loop);
  folder.write("b.prg", head + "\" b \";" + loop);
  const std::string run = "pxd run --frame-ms 16 --frames 4 ";
  CHECK(test::shell(folder, run + "a.prg --save s").out == "0 a 46\n1 a 47\n");
  CHECK(test::shell(folder, run + "a.prg --restore s --save s").out == "2 a 48\n3 a 49\n");
  const std::string save = test::readAll(folder.path("s"));
  const test::Outcome full =
      test::shell(folder, "(trap '' XFSZ; ulimit -f 0; " + run + "--restore s --save s; echo status $?) 2>&1 | cat");
  CHECK_CONTAINS(full.out, "status 1");
  CHECK(test::readAll(folder.path("s")) == save);
  const test::Outcome patched = test::shell(folder, run + "b.prg --restore s");
  CHECK(patched.out == "4 b 50\n5 b 51\n");
  CHECK(patched.err == "reloaded 'a': 1 moved, 0 stayed\n");
  CHECK_CONTAINS(test::shell(folder, "pxd inspect s").out,
                 "p#1: sleeping until 0.116 s\n  in p (a.prg:1)\n    int i = 3\n");
  CHECK_CONTAINS(test::shell(folder, "pxd inspect --json s").out, R"({"name":"i","type":"int","value":3})");
  CHECK_CONTAINS(test::shell(folder, "pxd compile a.prg -o a.cde && pxd inspect a.cde").out, "program p(), on init");
  CHECK(test::shell(folder, run + "a.prg --save a.prg").status == 2);
  CHECK(test::shell(folder, run + "--restore s --trace s").status == 2);
  CHECK(test::shell(folder, run + "--restore a.prg").status == 1);
}

TEST_CASE("pxd run --watch follows an import that is saved by renaming, and outlasts a mistake") {
  const test::TemporaryFolder folder;
  folder.write("main.prg",
               R"(import "word.prg"; program p trigger_on_init { while (true) { print(word()); sleep(20); } })");
  folder.write("word.prg", R"(string word() { return "one"; })");
  const test::Outcome outcome = test::shell(folder, R"(
    await() { for i in $(seq 600); do grep -q "$1" log && return; sleep 0.05; done; }
    save() { echo "$1" >new && mv new word.prg; }
    pxd run main.prg --watch >log 2>&1 &
    await one; save 'string word() { return oops; }'; await 'not reloaded'
    save 'string word() { return "two"; }'; await two
    kill $!; wait $!; uniq log | grep -v '^one$')");
  CHECK_CONTAINS(outcome.out, "word.prg:1:24: error: there is no variable 'oops'");
  CHECK_CONTAINS(outcome.out, "reloaded 'main': 1 moved, 0 stayed\ntwo\n");
}
