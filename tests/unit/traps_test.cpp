// Warnings and messages that take more than one script. tests/scripts/language/warnings has the others.

#include "support/catch.hpp"
#include "support/command.hpp"

#include <pxd/assembler.hpp>

#include <fmt/core.h>

using test::shell;

TEST_CASE("an import that leaves a linked folder names both files") {
  const test::TemporaryFolder folder;
  REQUIRE(shell(folder, "mkdir -p game far/mod && ln -s ../far/mod game/mod").status == 0);
  folder.write("far/mod/m.prg", R"(import "../rules.prg"; program p trigger_on_init { print(WHOSE); })");
  const auto run = [&] { return shell(folder, "pxd run game/mod/m.prg"); };
  folder.write("far/rules.prg", R"(const string WHOSE = "far";)");
  CHECK(run().out + run().err == "far\n");
  folder.write("game/rules.prg", R"(const string WHOSE = "game";)");
  CHECK(run().out == "game\n");
  CHECK_CONTAINS(run().err, "warning: this imports 'game/rules.prg', but a folder on the way is a link, so other "
                            "programs would open 'far/rules.prg'");
  CHECK(shell(folder, "pxd check far/mod/m.prg").err.empty());
  std::filesystem::remove(folder.path("far/rules.prg"));
  CHECK(run().out + run().err == "game\n");
}

TEST_CASE("a run that ends while scripts wait says what they wait for") {
  const test::TemporaryFolder folder;
  folder.write("w.prg", R"(program guard { wait("dawn"); }
program door trigger_on_click("door") { sleep(); return; }
program boss trigger_on_init { spawn guard(); spawn door(); join(spawn guard()); })");
  const test::Outcome outcome = shell(folder, "pxd run w.prg");
  CHECK(outcome.status == 0);
  CHECK(outcome.err == R"(pxd: warning: the run ends while boss#1 waits for a task to end, in boss (w.prg:3)
pxd: warning: the run ends while 2 instances of guard wait for the event "dawn", in guard (w.prg:1)
pxd: warning: the run ends while door#3 waits for the next click "door", in door (w.prg:2)
)");
  CHECK(shell(folder, "pxd run w.prg --frames 1").err.empty());
  CHECK(shell(folder, "pxd run w.prg --log-level error").err.empty());
  CHECK(shell(folder, "pxd run w.prg --log-json").err.starts_with(R"({"level":"warning")"));
}

TEST_CASE("an event that is a slip from one of another module gets a warning") {
  const test::TemporaryFolder folder;
  folder.write("ear.prg", R"(program ear trigger_on("alarm") {})");
  folder.write("bell.prg",
               R"(program bell trigger_on_init { string s = "Alarm"; print(s); emit("alram", s + 1, 2); })");
  CHECK(shell(folder, "pxd run bell.prg ear.prg").err ==
        "bell.prg:1: warning: nothing here listens for the event \"alram\"; did you mean \"alarm\"?\n");
}

TEST_CASE("a list of errors that is cut short says so") {
  for (const auto& [body, most] : {std::pair{"iadd", 50}, std::pair{"nosuch", 100}}) {
    std::string text;
    for (int i = 0; i < 150; ++i) text += fmt::format(".program p{}\n{}\n.end_program\n", i, body);
    CHECK_FAILS(pxd::assemble(text, "many.asm"), fmt::format("(that makes {}; any more are not shown)", most));
  }
}

TEST_CASE("a type's article follows the sound of its name") {
  for (const std::string phrase : {"an M", "a B", "a U", "an NPC", "a MOOD", "a Mood", "an Item", "a Unit", "an Undead",
                                   "an Hour", "a UIState", "an _item"}) {
    pxd::TypeTable types;
    const pxd::Type type = types.add({pxd::TypeKind::enumeration, phrase.substr(phrase.find(' ') + 1)});
    CHECK(types.describe(type) == phrase);
    CHECK(types.describe(type.list()) == phrase + "[]");
  }
}
