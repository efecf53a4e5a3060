// Skipping, pausing and editing; and damaged saves and broken mods, after which the game must go on.

#include "session.hpp"

using game::Key;
using test::Session;

TEST_CASE("engine.prg is what the engine declares") {
  Session session;
  CHECK(session.read("engine.prg") == session.game.scripts().declarations());
}

TEST_CASE("the opening leaves the same behind, whenever it is skipped") {
  const auto leftAfter = [](int frames) {
    Session session;
    REQUIRE_OK(session.game.begin());
    session.play(frames);
    session.tap(Key::use);
    session.play(120);
    session.checkThatItGoesOn();
    const game::World& world = session.game.world();
    CHECK(world.around.shake == glm::vec2());
    CHECK(world.registry.view<game::Walk>().empty());
    return std::pair(world.size(), session.game.scripts().instances({.withBranches = true}).size());
  };
  const auto unskipped = leftAfter(1500);
  for (int frames = 3; frames < 800; frames += 37) {
    CAPTURE(frames);
    CHECK(leftAfter(frames) == unskipped);
  }
}

TEST_CASE("the world stands still under the pause menu, and hears none of its keys") {
  Session session;
  REQUIRE_OK(session.game.begin());
  session.play(300);
  session.tap(Key::menu);
  const auto thief = [&] {
    for (auto [entity, body, look] : session.game.world().registry.view<game::Body, game::Look>().each()) {
      if (look.sprite == "warden") return body.at.x;
    }
    return -1.0F;
  };
  const float paused = thief();
  session.play(600);
  session.tap(Key::down);
  CHECK(session.shows("> Save"));
  CHECK(thief() == paused);
  session.tap(Key::up);
  session.tap(Key::use);
  CHECK_FALSE(session.shows("Paused"));
  CHECK(session.shows("E: skip"));
  CHECK(thief() < paused);
}

TEST_CASE("an edit reaches the running game, also past a rewind, and a mistake does not") {
  Session session(30);
  session.beginAndWalk();
  session.edit("hud.prg", "{gold} gold", "{gold} crowns");
  CHECK(session.notices() == "The scripts are reloaded.\n");
  session.play(10);
  CHECK(session.shows("0 crowns"));

  session.play(12, test::only(Key::rewind));
  CHECK(session.shows("0 gold"));
  session.play(10);
  CHECK(session.shows("0 crowns"));

  session.edit("hud.prg", "{gold} crowns", "{glod} crowns");
  CHECK_CONTAINS(session.notices(), "did you mean 'gold'?");
  session.write("world.prg", "");
  session.watch();
  CHECK_CONTAINS(session.notices(), "world.prg: it is empty");
  session.checkThatItGoesOn();
}

TEST_CASE("a damaged save gets a message, and changes nothing") {
  Session session;
  session.beginAndWalk();
  session.tap(Key::load);
  CHECK_CONTAINS(session.notices(), "Not loaded: ");
  session.tap(Key::save);
  CHECK(session.notices() == "Saved.\n");
  const std::string good = session.read("game.save");
  std::string flipped = good;
  flipped[good.size() / 2] ^= 1;
  for (const std::string& bad :
       {std::string(), good.substr(0, good.size() - 1), flipped, *session.game.scripts().save(),
        *session.game.scripts().save({.userData = std::string(100'000, '\x91')})}) {
    const std::uint64_t before = session.game.hash();
    CHECK_FALSE(session.game.restore(bad));
    CHECK(session.game.hash() == before);
    session.write("game.save", bad);
    session.tap(Key::load);
    CHECK_CONTAINS(session.notices(), "Not loaded: ");
    session.checkThatItGoesOn();
  }
}

TEST_CASE("a forged world is refused, or can be played") {
  Session session;
  session.beginAndWalk();
  const std::string good = *session.game.save();
  const std::string world = game::WorldCopy::of(session.game.world()).toBytes();
  test::Dice dice(3);
  int refused = 0;
  for (int round = 0; round < 100; ++round) {
    std::string forged = world;
    const std::size_t from = forged.find("handles");
    forged[from + static_cast<std::size_t>(dice.roll(static_cast<int>(round % 2 == 0 ? 60 : forged.size() - from)))] =
        static_cast<char>(dice.roll(256));
    refused += session.game.restore(*session.game.scripts().save({.userData = forged})) ? 0 : 1;
    session.play(3, test::only(Key::fire));
    REQUIRE_OK(session.game.restore(good));
  }
  CHECK(refused > 30);
  CHECK(refused < 100);
}

TEST_CASE("a broken mod gets a message, and the game goes on") {
  const std::string imports = "import \"../engine.prg\"; import \"../world.prg\" as world;\n";
  const auto [source, message] = GENERATE(table<std::string, std::string>({
      {"program p trigger_on_init { world.ofer(1); }", "did you mean 'world.offer'?"},
      {"extern void launch(); program p trigger_on_init { launch(); }", "the engine has not bound"},
      {"program p trigger_on_init { sleep(900); setPace(nearest(\"hero\", vec2()), 0); sleep(500); int[] nothing; "
       "pop(nothing); }",
       "empty"},
      {"import \"../../../etc/passwd\";", "it lies outside the scripts"},
      {"program p trigger_on_init { sleep(900); int zero = 0; print(1 / zero); }", "division by zero"},
      {"program p trigger_on_init { sleep(900); request(Request.quit); }", "a mod cannot"},
      {"program p trigger_on_init { sleep(900); string s = \"a\"; while (true) s += s; }", "stringLength"},
      {"program q { spawn q(); spawn q(); sleep(99999); return; } program p trigger_on_init { sleep(900); spawn q(); }",
       "instances limit"},
      {"program p budget(9000) trigger_on_init { sleep(900); while (true) create(none, Look(), Body()); }",
       "the world is full"},
  }));
  CAPTURE(source);
  Session session(30);
  session.write("mods/broken.prg", imports + source);
  session.beginAndWalk();
  session.play(240);
  CHECK_CONTAINS(session.notices(), message);
  CHECK(session.game.world().size() < 100);
  CHECK(session.game.scripts().modules() == std::vector<std::string>{"world", "menu", "slimes"});
  CHECK_FALSE(session.game.isOver());
  session.play(30, test::only(Key::fire));
  session.checkThatItGoesOn();
  CHECK(session.notices().empty());
}

TEST_CASE("a mod that imports the game without 'as' is told so") {
  Session session;
  session.write("mods/Twin.PRG", "import \"../world.prg\";");
  session.beginAndWalk();
  CHECK_CONTAINS(session.notices(), "write: import \"../world.prg\" as world;");
  CHECK(session.game.world().all("hero").size() == 1);
}

TEST_CASE("a mod that is removed takes its ware with it, also from a save") {
  Session session;
  session.beginAndWalk();
  const auto wares = [&] { return session.game.scripts().global("offers")->size(); };
  const std::string saved = *session.game.save();
  CHECK(wares() == 1);
  std::filesystem::remove(session.folder / "mods/slimes.prg");
  session.watch();
  CHECK_CONTAINS(session.notices(), "The mod slimes is turned off.");
  CHECK(wares() == 0);
  REQUIRE_OK(session.game.restore(saved));
  CHECK(wares() == 0);
  session.checkThatItGoesOn();
}
