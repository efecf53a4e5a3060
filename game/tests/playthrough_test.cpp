// The whole game from its keys alone, in the ways that must all come to the same end; and random play from its saves.

#include "session.hpp"

namespace {

using game::Key;
using test::Playthrough;
using test::Session;

/// `before(frame)` may disturb the game, as long as it leaves it at that frame.
template <class Before> void replay(Session& session, Before before) {
  const Playthrough& run = test::playthrough();
  REQUIRE_OK(session.game.begin());
  for (std::size_t frame = 0; frame < run.keys.size(); ++frame) {
    before(frame);
    if (frame % Playthrough::framesBetweenHashes == 0) {
      CAPTURE(frame);
      REQUIRE(session.game.hash() == run.hashes[frame / Playthrough::framesBetweenHashes]);
    }
    session.game.play(run.keys[frame]);
  }
  CHECK(session.game.hash() == run.hashes.back());
  CHECK(session.notices().empty());
}

/// Every script belongs to a thing that exists, or is one of those that last for the whole game.
void checkNoScriptIsLeft(Session& session) {
  std::multiset<std::string> unowned;
  std::size_t heroes = 0;
  for (const pxd::InstanceInfo& instance : session.game.scripts().instances({.levels = 0})) {
    const entt::entity owner = pxd::Convert<entt::entity>::fromScript(instance.owner);
    if (owner == entt::null && instance.opcodes > 0) unowned.insert(instance.program);
    if (owner != entt::null && !session.game.world().registry.valid(owner))
      FAIL("its owner is gone: " << instance.program);
    heroes += instance.program == "heroLife" ? 1U : 0U;
  }
  REQUIRE(unowned == std::multiset<std::string>{"game", "hud", "jelly", "menu"});
  REQUIRE(heroes <= 1);
}

/// A way out of every conversation: the last answer ends it, or leads back to where it does.
void leaveConversations(Session& session) {
  for (int tries = 0; tries < 12 && (session.shows("> ") || session.shows("E: skip")); ++tries) {
    if (session.shows("Paused")) {
      session.tap(Key::menu);
      continue;
    }
    for (int i = 0; i < 8 && session.shows("  Goodbye"); ++i) session.tap(Key::down);
    if (session.shows("VICTORY")) return;
    session.tap(Key::use);
  }
}

struct Seen {
  int skips = 0;
  int pauses = 0;
  int falls = 0;
  int loads = 0;
};

void playAtRandom(unsigned seed, Seen& seen) {
  CAPTURE(seed);
  test::Dice dice(seed);
  Session session(20);
  const std::vector<std::string>& saves = test::playthrough().saves;
  REQUIRE_OK(session.game.begin());
  if (seed % 6 != 0) REQUIRE_OK(session.game.restore(dice.pick(saves)));
  if (seed % 2 == 1) REQUIRE_OK(session.game.scripts().setGlobal("hearts", 1));
  session.play(5);
  session.tap(Key::save);
  for (int move = 0; move < 120; ++move) {
    game::Keys keys;
    for (std::size_t bit = 0; bit <= bitOf(Key::item); ++bit) keys[bit] = dice.oneIn(3);
    for (const Key rare : {Key::menu, Key::save, Key::load, Key::rewind}) keys[bitOf(rare)] = dice.oneIn(25);
    seen.skips += session.shows("E: skip") && keys[bitOf(Key::use)] ? 1 : 0;
    seen.pauses += session.shows("Paused") ? 1 : 0;
    seen.falls += session.shows("You fall") ? 1 : 0;
    seen.loads += keys[bitOf(Key::load)] ? 1 : 0;
    session.play(1 + dice.roll(25), keys);
    session.play(3);
    for (const std::string& notice : session.game.takeNotices()) {
      if (notice != "Saved." && notice != "Loaded." && notice != "A new game.") FAIL(notice);
    }
    checkNoScriptIsLeft(session);
  }

  leaveConversations(session);
  if (session.shows("VICTORY") || session.shows("E: skip")) return;
  CHECK(*session.game.scripts().global<int>("busy") == 0);
  CHECK(session.game.world().around.frozenBy.empty());
}

} // namespace

TEST_CASE("the game is the same however it is run, and random play harms nothing") {
  const Playthrough& run = test::playthrough();

  SECTION("the autoplayer sees all of the game") {
    CHECK(run.notices.empty());
    CHECK(run.mostOrbs >= 1000);
    CHECK(run.bag.contains("Slime jelly"));
    CHECK(run.memory.contains("cat returned"));
    CHECK(run.memory.contains("pity"));
  }
  SECTION("on each interpreter, as it was on native code") {
    CHECK(run.wasNative);
    for (const pxd::Tier tier : {pxd::Tier::fast, pxd::Tier::reference}) {
      Session session;
      session.game.scripts().setTier(tier);
      replay(session, [](std::size_t) {});
    }
  }
  SECTION("cut by saves, each loaded into a game that has begun anew") {
    Session session;
    test::Dice dice(1);
    replay(session, [&](std::size_t) {
      if (!dice.oneIn(150)) return;
      const pxd::Result<std::string> saved = session.game.save();
      REQUIRE_OK(saved);
      REQUIRE_OK(session.game.begin());
      session.game.scripts().setTier(static_cast<pxd::Tier>(dice.roll(3)));
      REQUIRE_OK(session.game.restore(*saved));
    });
  }
  SECTION("rewound and played again") {
    Session session(30);
    test::Dice dice(2);
    int rewinds = 0;
    replay(session, [&](std::size_t frame) {
      if (!dice.oneIn(200)) return;
      for (int back = dice.roll(30); back >= 0; --back) rewinds += session.game.rewind() ? 1 : 0;
      for (std::size_t again = session.game.scripts().frame(); again < frame; ++again)
        session.game.play(run.keys[again]);
    });
    CHECK(rewinds > 100);
  }
  SECTION("at random") {
    Seen seen;
    for (unsigned seed = 0; seed < test::seedCount(18); ++seed) playAtRandom(seed, seen);
    CHECK(seen.skips > 0);
    CHECK(seen.pauses > 0);
    CHECK(seen.falls > 0);
    CHECK(seen.loads > 0);
  }
}
