// Game time loses nothing of the steps that it is given.

#include "support/patched_game.hpp"

namespace {

/// The frames in which a script wakes from sleeps of a second and then of a minute.
template <class Step> test::Lines wakesWith(Step step, int rate, bool saves) {
  test::Game game;
  game.load(test::compiledSource(test::initProgram("sleep(1000); print(1); sleep(60000); print(2);")));
  for (int frame = 0; frame <= 61 * rate; ++frame) {
    game.scripts.handleScripts(step);
    if (saves && frame % 97 == 0) REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  }
  game.effects.resize(2);
  return game.effects;
}

} // namespace

TEST_CASE("a minute's sleep lasts exactly 60 times the frame rate") {
  const int rate = GENERATE(24, 30, 60, 90, 120, 144, 165, 240);
  const bool saves = GENERATE(false, true);
  const test::Lines expected{std::to_string(rate) + " p: 1", std::to_string(61 * rate) + " p: 2"};
  CHECK(wakesWith(std::chrono::duration<double>(1.0 / rate), rate, saves) == expected);
  CHECK(wakesWith(std::chrono::duration<float>(1.0F / static_cast<float>(rate)), rate, saves) == expected);
  CHECK(wakesWith(std::chrono::nanoseconds(1'000'000'000 / rate), rate, saves) == expected);
}

TEST_CASE("steps under a microsecond add up, and the remainder is state") {
  test::Game game;
  const std::uint64_t before = *game.scripts.stateHash();
  test::Game still;
  game.scripts.handleScripts(std::chrono::nanoseconds(250));
  still.scripts.handleScripts(std::chrono::nanoseconds(0));
  CHECK(*game.scripts.stateHash() != *still.scripts.stateHash());
  CHECK(*game.scripts.stateHash() != before);
  pxd::Snapshot early;
  REQUIRE_OK(game.scripts.snapshot(early));
  const std::uint64_t hash = *game.scripts.stateHash();
  for (int i = 1; i < 4000; ++i) game.scripts.handleScripts(std::chrono::nanoseconds(250));
  CHECK(game.scripts.time() == std::chrono::milliseconds(1));
  REQUIRE_OK(game.scripts.rewind(early));
  CHECK(*game.scripts.stateHash() == hash);
}
