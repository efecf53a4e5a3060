// What a patch does to calls that are under way: their arguments, their names, and the answers that they wait for.

#include "support/patched_game.hpp"

namespace {

using test::initProgram;
using test::Lines;
using test::PatchedGame;

/// Has a latent `ask`, which writes down its questions.
struct AskingGame : PatchedGame {
  explicit AskingGame(const std::string& code) {
    scripts.bindLatent<bool>("ask", [this](pxd::Ticket given, std::string_view question) {
      ticket = given;
      questions.emplace_back(question);
    });
    begin(declaration + code, 1);
  }
  Lines answer() {
    REQUIRE_OK(scripts.resume(ticket, true));
    return next(1);
  }

  std::string declaration = "extern latent bool ask(string question);";
  pxd::Ticket ticket;
  Lines questions;
};

} // namespace

TEST_CASE("an old caller keeps the old function if the parameters have changed places") {
  PatchedGame game(R"(void tell(int width, int height) { print($"{width} by {height}"); }
                      program old trigger_on_init { while (true) { sleep(0); tell(8, 2); } })",
                   1);
  SECTION("swapped") {
    game.patch(R"(void tell(int height, int width) { print($"{width} by {height}!"); })");
    CHECK(game.next(1) == Lines{"8 by 2"});
  }
  SECTION("but not if they are the same") {
    game.patch(R"(void tell(int width, int height) { print($"{width} by {height}!"); })");
    CHECK(game.next(1) == Lines{"8 by 2!"});
  }
}

TEST_CASE("the arguments of a call that is under way follow their names") {
  PatchedGame game(R"(void tell(int width, int height) { sleep(0); print($"{width} by {height}"); }
                      program box(int width, int height) { print($"{width} by {height}"); })" +
                       initProgram("spawn box(5, 1); tell(8, 2);"),
                   1);
  game.patch(R"(void tell(int height, int width) { sleep(0); print($"{width} by {height}!"); }
                program box(int height, float width) { print($"{width} by {height}!"); })" +
             initProgram("spawn box(1, 5); tell(2, 8);"));
  CHECK(game.next(1) == Lines{"8 by 2!", "5 by 1!"});
}

TEST_CASE("a program or a function that was only renamed is recognised") {
  const auto version = [](const std::string& program, const std::string& function) {
    return "int paid; void " + function + "() { paid++; sleep(0); } program " + program +
           " trigger_on_init { while (true) { " + function + "(); print(paid); } }";
  };
  PatchedGame game(version("rent", "pay"), 1);
  const pxd::ReloadReport report = game.patch(version("lease", "settle"));
  CHECK(game.next(3) == Lines{"1", "2", "3"});
  CHECK(report.started.empty());
  CHECK(report.stayed.empty());
  CHECK_CONTAINS(toString(report), "'rent' is renamed to 'lease'");
  CHECK_CONTAINS(toString(report), "'pay' is renamed to 'settle'");
  CHECK_CONTAINS(game.effects.back(), " lease: 3");
}

TEST_CASE("a renamed program that has ended does not start again, and one that is parked wakes") {
  const auto version = [](const std::string& suffix) {
    return "program gift" + suffix + R"( trigger_on_init { print("gift"); } program door)" + suffix +
           R"( trigger_on_click("d") { print("open"); sleep(); print("shut"); })";
  };
  PatchedGame game(version(""), 0);
  game.scripts.trigger(pxd::Trigger::click, "d");
  game.run();
  CHECK(game.patch(version("2")).renamed.size() == 2);
  game.scripts.trigger(pxd::Trigger::click, "d");
  CHECK(game.next(2) == Lines{"shut"});
}

TEST_CASE("a program with another name and other code is new") {
  PatchedGame game("program a trigger_on_init { print(1); }", 1);
  const pxd::ReloadReport report = game.patch("program b trigger_on_init { print(2); }");
  CHECK(report.renamed.empty());
  CHECK(report.started == Lines{"b"});
}

TEST_CASE("an answer goes to the question that was asked") {
  const std::string wrapper = GENERATE("ask", "confirm");
  const auto version = [&](const std::string& verb) {
    return "bool confirm(string text) { return ask(text); }" +
           initProgram("while (true) { if (" + wrapper + "(\"" + verb + " the horse?\")) { print(\"" + verb +
                       "\"); } }");
  };
  AskingGame game(version("Feed"));
  const pxd::ReloadReport report = game.patch(game.declaration + version("Sell"));
  REQUIRE(report.stayed.size() == 1);
  CHECK(report.stayed[0].reason == "the edited code asks or waits for something else here");
  CHECK(game.answer() == Lines{"Feed"});
  CHECK(game.questions == Lines{"Feed the horse?", "Sell the horse?"});
  CHECK(game.answer() == Lines{"Sell"});
}

TEST_CASE("an answer follows its question when another is put before it") {
  const std::string feed = R"(if (ask("Feed?")) { print("fed"); })";
  AskingGame game(initProgram(feed));
  CHECK(game.patch(game.declaration + initProgram(R"(if (ask("Sell?")) { print("sold"); })" + feed + "print(0);"))
            .stayed.empty());
  CHECK(game.answer() == Lines{"fed", "0"});
}

TEST_CASE("an event does not end a wait for another") {
  PatchedGame game(initProgram(R"(wait("dawn"); print("up");)"), 1);
  CHECK(game.patch(initProgram(R"(wait("dusk"); print("down");)")).stayed.size() == 1);
  game.scripts.emit("dawn");
  CHECK(game.next(1) == Lines{"up"});
}

TEST_CASE("a script does not wait for ever for a latent function whose result has changed") {
  test::Game before;
  pxd::Ticket ticket;
  before.scripts.bindLatent<bool>("choose", [&](pxd::Ticket given) { ticket = given; });
  before.load(test::compiledSource("extern latent bool choose();" + initProgram("print(choose());")));
  before.run();

  test::Game after(GENERATE(pxd::Tier::fast, pxd::Tier::reference));
  after.scripts.bindLatent<std::string>("choose", [](pxd::Ticket /*ticket*/) {});
  SECTION("it takes the new answer if its code moves") {
    after.load(test::compiledSource("extern latent string choose();" + initProgram("print(choose());")));
    REQUIRE_OK(after.scripts.restore(*before.scripts.save()));
    REQUIRE_OK(after.scripts.resume(ticket, "left"));
    after.run();
    CHECK(after.printed == Lines{"left"});
  }
  SECTION("and faults if it cannot") {
    after.load(test::compiledSource("extern latent string choose();"));
    REQUIRE_OK(after.scripts.restore(*before.scripts.save()));
    after.run();
    REQUIRE(after.printed.size() == 1);
    CHECK_CONTAINS(after.printed[0], "fault: ");
    CHECK_CONTAINS(after.printed[0], "choose");
    CHECK(!after.scripts.hasRunningPrograms());
  }
}

TEST_CASE("an answer stays with its question however the question is put together") {
  // `@` stands for what the patch changes.
  const auto [pattern, before, after] = GENERATE(table<std::string, std::string, std::string>({
      {R"(bool confirm() { return ask("@"); } program p trigger_on_init { if (confirm()) { print("@"); } })", "buy",
       "sell"},
      {R"(const string[] TEXTS = ["@"]; program p trigger_on_init { if (ask(TEXTS[0])) { print("@"); } })", "buy",
       "sell"},
      {R"(string text() { return "@"; } const string TEXT = text();
          program p trigger_on_init { const string own = TEXT + "?"; if (ask(own)) { print("@"); } })",
       "buy", "sell"},
      {R"(string text() { return "@"; } program p trigger_on_init { if (ask(text())) { print("@"); } })", "buy",
       "sell"},
      {R"(string text; program p trigger_on_init { text = "@"; if (ask(text)) { print("@"); } })", "buy", "sell"},
      {"program p trigger_on_init { int n; @ }",
       R"(n = 1; if (ask("" + n)) { print("buy"); } n = 2; if (ask("" + n)) { print("sell"); })",
       R"(n = 2; if (ask("" + n)) { print("sell"); } n = 1; if (ask("" + n)) { print("buy"); })"},
      {R"(bool offer(Deal deal) { return ask($"{deal}"); } @ if (offer(Deal.buy)) { print("buy"); } })",
       "enum Deal { buy } program p trigger_on_init {",
       R"(enum Deal { sell, buy } program p trigger_on_init { if (offer(Deal.sell)) { print("sell"); })"},
  }));
  const auto version = [text = pattern](const std::string& part) {
    std::string source;
    for (const char each : text) source += each == '@' ? part : std::string(1, each);
    return source;
  };
  INFO(pattern);
  AskingGame game(version(before));
  game.patch(game.declaration + version(after));
  CHECK(game.answer() == Lines{"buy"});
}

TEST_CASE("the old code prepares an old question and uses its answer, and the next round is new") {
  const std::string round = GENERATE(
      R"(string text = "@?"; if (ask(text)) { print("@"); })", R"(show("@?"); if (ask("")) { print("@"); })",
      R"(bool yes = ask(WORDS[0] + "?"); note(); if (yes) { print(WORDS[0]); })",
      R"(show("@?"); for (int i = 0; i < 2; i++) { note(); } bool yes = ask("@?"); note(); if (yes) { print("@"); })");
  const auto version = [&](const std::string& word) {
    std::string source =
        R"(const string[] WORDS = ["@"]; string shown; void show(string text) { shown = text; } void note() {})" +
        initProgram("while (true) {" + round + "}");
    while (source.find('@') != std::string::npos) source.replace(source.find('@'), 1, word);
    return source;
  };
  INFO(round);
  AskingGame game(version("buy"));
  game.patch(game.declaration + version("sell"));
  CHECK(game.answer() == Lines{"buy"});
  CHECK(game.questions.back() + *game.scripts.global<std::string>("shown") ==
        (round.starts_with("show(\"@?\"); for") ? "sell?sell?" : "sell?"));
  CHECK(game.answer() == Lines{"sell"});
}

TEST_CASE("a loop that goes on asking with an old text stays in the old code") {
  const auto version = [](const std::string& word) {
    return initProgram("string text = \"" + word + "?\"; while (true) { if (ask(text)) { print(\"" + word + "\"); } }");
  };
  AskingGame game(version("buy"));
  game.patch(game.declaration + version("sell"));
  CHECK(game.answer() == Lines{"buy"});
  CHECK(game.questions.back() == "buy?");
  CHECK(game.answer() == Lines{"buy"});
}

TEST_CASE("a caller moves with an edited function that still asks the same") {
  const auto version = [](const std::string& word) {
    return R"(bool confirm() { bool yes = ask("Feed?"); print(")" + word + R"("); return yes; })" +
           initProgram("if (confirm()) { print(\"" + word + "!\"); }");
  };
  AskingGame game(version("old"));
  CHECK(game.patch(game.declaration + version("new")).stayed.empty());
  CHECK(game.answer() == Lines{"new", "new!"});
}

TEST_CASE("a renamed program is recognised although the same patch changes what it compiles to") {
  const std::string loop = " trigger_on_init { while (true) { sleep(0); purse += WAGE; print(purse); } }";
  PatchedGame game("const int WAGE = 1; int purse; program rent" + loop, 2);
  game.optimizes = !game.optimizes;
  const pxd::ReloadReport report = game.patch("const int WAGE = 5; float purse; program lease" + loop);
  CHECK(report.renamed.size() == 1);
  CHECK(game.next(2) == Lines{"6", "11"});
}

TEST_CASE("a program that is taken out and put back does not run twice") {
  const std::string loop = initProgram("while (true) { sleep(0); print(1); }");
  PatchedGame game(loop, 1);
  game.patch("int other;");
  CHECK(game.patch(loop).started.empty());
  CHECK(game.next(1) == Lines{"1"});
}

TEST_CASE("a listener whose parameters change places is in the report") {
  PatchedGame game(R"(program pay(int gold, int days) trigger_on("pay") { print(gold - days); })", 1);
  const pxd::ReloadReport report =
      game.patch(R"(program pay(int days, int gold) trigger_on("pay") { print(gold - days); })");
  REQUIRE(report.doubts.size() == 1);
  CHECK_CONTAINS(report.doubts[0], "'days' has another position among the parameters of 'pay'");
}
