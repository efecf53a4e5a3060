#include "support/catch.hpp"
#include "support/command.hpp"

#include <fmt/core.h>

using test::shell;

namespace {

/// Mods that each count on from their own number, under the same names.
struct ModsFolder : test::TemporaryFolder {
  ModsFolder() {
    put("a", 100);
    put("b", 200);
  }

  void put(const std::string& mod, int first, std::string_view label = {}) const {
    std::filesystem::create_directories(path("game/" + mod));
    write("game/" + mod + "/main.prg",
          fmt::format(R"(int n = {}; program p trigger_on_init {{ while (true) {{ print("{}" + ++n); sleep(0); }} }})",
                      first, label.empty() ? mod : label));
  }

  /// One frame, with its lines sorted.
  test::Outcome run(const std::string& from, const std::string& rest) const {
    return shell(*this, fmt::format("s=$PWD/s; cd {} && pxd run --frame-ms 16 --frames 1 {} >$s.out && sort $s.out",
                                    from, rest));
  }
};

} // namespace

TEST_CASE("two mods with one name keep their own state, in any order and from any folder") {
  using Call = std::pair<std::string, std::string>;
  const std::vector<Call> saves{{"game", "a/main.prg b/main.prg"},
                                {"game/a", "main.prg ../b/main.prg"},
                                {"game/b", "../a/main.prg main.prg"},
                                {".", R"("$PWD/game/a/main.prg" "$PWD/game/b/main.prg")"}};
  const std::vector<Call> restores{{"game", "b/main.prg ./a/main.prg"},
                                   {"game/a", "../b/main.prg main.prg"},
                                   {"game/b", "main.prg ../a/main.prg"},
                                   {".", "game/b/main.prg game/a/main.prg"}};
  for (const auto& [saveFrom, saveFiles] : saves) {
    const ModsFolder folder;
    REQUIRE(folder.run(saveFrom, saveFiles + " --save $s").out == "a101\nb201\n");
    folder.put("a", 0, "A");
    folder.put("b", 0, "B");
    for (const auto& [from, files] : restores) {
      CAPTURE(saveFrom, saveFiles, from, files);
      CHECK(folder.run(from, files + " --restore $s").out == "A102\nB202\n");
    }
  }
}

TEST_CASE("a mod that was moved is known by its code, and one that cannot be known is an error") {
  const ModsFolder folder;
  REQUIRE(folder.run("game", "a/main.prg b/main.prg --save $s").status == 0);
  CHECK(folder.run("game", "$(mv a x; mv b y) y/main.prg x/main.prg --restore $s").out == "a102\nb202\n");
  folder.put("x", 0);
  folder.put("y", 0);
  const test::Outcome unknown = folder.run("game", "y/main.prg x/main.prg --restore $s");
  CHECK(unknown.status == 1);
  CHECK_CONTAINS(unknown.err, "y/main.prg: error: cannot tell whether this is the save's module 'main' (a/main.prg), "
                              "'main-2' (b/main.prg), or a new one; say which with --module NAME=y/main.prg");
  CHECK(folder.run("game", "--module main-2=y/main.prg y/main.prg --module main=x/main.prg --restore $s").out ==
        "x102\ny202\n");
}

TEST_CASE("a new mod does not take the state of one with its name") {
  const ModsFolder folder;
  folder.put("c", 300);
  REQUIRE(folder.run("game", "a/main.prg b/main.prg --save $s").status == 0);
  CHECK(folder.run("game", "c/main.prg b/main.prg a/main.prg --restore $s").out == "a102\nb202\nc301\n");
  CHECK(folder.run("game", "c/main.prg a/main.prg --restore $s").status == 1);
  CHECK(folder.run("game", "--module c=c/main.prg a/main.prg --restore $s --drop-unlisted").out == "a102\nc301\n");
  REQUIRE(folder.run("game", "a/main.prg a/main.prg --save $s").status == 0);
  CHECK(folder.run("game", "a/main.prg a/main.prg --restore $s").out == "a102\na102\n");
}

TEST_CASE("a restore names the modules that come from the save alone, and can leave them out") {
  const ModsFolder folder;
  REQUIRE(folder.run("game", "a/main.prg b/main.prg --save $s").status == 0);
  const test::Outcome kept = folder.run("game", "b/main.prg --restore $s");
  CHECK(kept.out == "a102\nb202\n");
  CHECK(kept.err == "'main' (a/main.prg) comes from the save alone; --drop-unlisted leaves it out\n");
  const test::Outcome dropped = folder.run("game", "b/main.prg --restore $s --drop-unlisted");
  CHECK(dropped.out == "b202\n");
  CHECK(dropped.err == "'main' (a/main.prg) comes from the save alone, and is left out\n");
  CHECK(folder.run("game", "--restore $s --drop-unlisted").status == 2);
}

TEST_CASE("a file that may not be the patch that it is taken for gets a warning") {
  const ModsFolder folder;
  folder.write("game/mod.prg", R"(program other trigger_on_init { print("mod"); })");
  REQUIRE(folder.run("game", "a/main.prg --save $s").status == 0);
  CHECK_CONTAINS(folder.run("game", "mod.prg --restore $s").err,
                 "mod.prg: warning: this is taken for the new version of the save's module 'main' (a/main.prg), "
                 "although it lacks the global 'n' and the program 'p'");
  CHECK_CONTAINS(folder.run("game", "b/main.prg --restore $s").err, "although it lies in another folder");
  CHECK(folder.run("game", "--module mod=mod.prg --restore $s").out == "a102\nmod\n");
}

TEST_CASE("pxd run --watch outlasts a file that is empty, gone or half written") {
  const test::TemporaryFolder folder;
  folder.write("main.prg", R"(import "rest.prg"; int spare;)");
  folder.write("whole", R"(int other;
int n; program p trigger_on_init { print("init " + ++n); while (true) sleep(20); })");
  const test::Outcome outcome = shell(folder, R"sh(
    await() { for i in $(seq 600); do [ "$(grep -c "$1" log)" -ge "$2" ] && return; sleep 0.05; done; }
    cp whole rest.prg; cp main.prg main; : >log
    pxd run main.prg --watch >>log 2>&1 &
    await init 1
    : >main.prg; await 'is empty' 1; cp main main.prg; await ^reloaded 1
    : >rest.prg; await 'is empty' 2; cp whole rest.prg; await ^reloaded 2
    rm rest.prg; await 'cannot import' 1; cp whole rest.prg; await ^reloaded 3
    head -1 whole >rest.prg; await 'now lacks' 1; cp whole rest.prg; await ^reloaded 4
    echo 'import "rest.prg";' >main.prg; await dropped 1
    kill $!; wait $!; grep -e init -e globals -e started log)sh");
  CHECK(outcome.out == "init 1\n  dropped globals: spare\n");
}

TEST_CASE("pxd run stops at an update that fails, and leaves the save as it is") {
  const ModsFolder folder;
  const std::string code = R"(program p trigger_on_init { clear(l); while (true) { print("alive"); sleep(0); } })";
  folder.write("game/mod.prg", "int[] l = [1];" + code);
  REQUIRE(folder.run("game", "mod.prg --save $s").status == 0);
  REQUIRE(shell(folder, "cp s s.before").status == 0);
  folder.write("game/mod.prg", "int[] l = [1]; int first = l[0];" + code);
  const test::Outcome failed = folder.run("game", "mod.prg --restore $s --save $s");
  CHECK(failed.status == 1);
  CHECK_CONTAINS(failed.err, "cannot give 'first' its first value");
  CHECK(shell(folder, "cmp s s.before").status == 0);
  CHECK(folder.run("game", "--restore $s").out == "alive\n");
}
