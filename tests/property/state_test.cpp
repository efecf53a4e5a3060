#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/dice.hpp"
#include "support/random_assembly.hpp"
#include "support/random_source.hpp"

#include <pxd/detail/envelope.hpp>

#include <algorithm>
#include <set>

namespace {

using test::RandomGame;

pxd::Tier tierOf(unsigned number) { return number % 2 == 0 ? pxd::Tier::fast : pxd::Tier::reference; }

pxd::VerifiedModule randomModule(unsigned seed) {
  return seed % 3 == 0 ? test::compiledSource(test::randomSource(seed)) : test::assembled(test::randomAssembly(seed));
}

void checkAllMemoryComesBack(RandomGame& game) {
  for (const std::string& name : game.scripts.modules()) REQUIRE_OK(game.scripts.unload(name));
  game.scripts.reset();
  REQUIRE(game.scripts.memoryUsed() == 0);
}

/// Adds a field to the struct, or drops one, or gives the enum other numbers.
std::string withOtherTypes(std::string source, test::Dice& dice) {
  const std::string_view anchor = dice.pick({"[1, 2]; ", "[1, 2]; ", "Mood { "});
  const std::size_t at = source.find(anchor);
  if (at == std::string::npos) return source;
  const std::string added =
      anchor[0] == 'M' ? "bored, " : dice.pick({"string name = \"x\"; ", "Unit[] friends; ", "vec2 goal; "});
  const std::size_t present = source.find(added);
  return present != std::string::npos ? source.erase(present, added.size()) : source.insert(at + anchor.size(), added);
}

/// A version of the source with a few edits, which still compiles.
pxd::VerifiedModule edit(std::string& source, test::Dice& dice) {
  for (;;) {
    const std::string edited =
        dice.oneIn(3) ? withOtherTypes(source, dice) : test::mutated(source, static_cast<unsigned>(dice.roll(1 << 30)));
    const auto result = pxd::compile(edited, "test.prg", {.optimize = !dice.oneIn(8)});
    if (!result) continue;
    source = edited;
    return result->module;
  }
}

} // namespace

TEST_CASE("a run that is cut at every frame, and restored on either interpreter, equals the uncut run") {
  for (unsigned seed = 0; seed < test::share(150); ++seed) {
    CAPTURE(seed);
    const std::uint32_t budget = 1 + seed * 7 % 60;
    const std::uint64_t frameBudget = seed % 4 == 1 ? budget : pxd::unlimited;
    RandomGame uncut(tierOf(seed), budget);
    uncut.scripts.setFrameBudget(frameBudget);
    uncut.load(randomModule(seed));
    std::string save = *uncut.scripts.save();
    for (unsigned frame = 0; frame < 25; ++frame) {
      CAPTURE(frame);
      RandomGame resumed(tierOf(frame), budget);
      resumed.scripts.setFrameBudget(frameBudget);
      REQUIRE_OK(resumed.scripts.restore(save));
      resumed.tickets = uncut.tickets;
      uncut.effects.clear();
      uncut.play(1);
      resumed.play(1);
      REQUIRE(resumed.effects == uncut.effects);
      save = *resumed.scripts.save();
      // Looking at the uncut run in every frame would hide a state that only a look puts right.
      if (frame % 6 == 5) REQUIRE(save == *uncut.scripts.save());
      checkAllMemoryComesBack(resumed);
    }
  }
}

TEST_CASE("rewinding and replaying gives the same hashes and effects as a peer that never rewinds") {
  std::set<std::uint64_t> distinct;
  for (unsigned seed = 0; seed < test::share(150); ++seed) {
    CAPTURE(seed);
    RandomGame peer(pxd::Tier::reference, 1 + seed % 50);
    RandomGame game(pxd::Tier::fast, 1 + seed % 50);
    for (RandomGame* each : {&peer, &game}) {
      each->scripts.setFrameBudget(seed % 4 == 1 ? 40 : pxd::unlimited);
      each->load(randomModule(seed));
    }
    {
      pxd::Snapshot snapshot;
      test::Dice dice(seed);
      for (int round = 0; round < 8; ++round) {
        const int frames = 1 + dice.roll(6);
        const std::vector<pxd::Ticket> tickets = game.tickets;
        peer.effects.clear();
        peer.play(frames);
        REQUIRE_OK(game.scripts.snapshot(snapshot));
        for (int attempt = 0; attempt < 3; ++attempt) {
          if (attempt > 0) REQUIRE_OK(game.scripts.rewind(snapshot));
          game.tickets = tickets;
          game.effects.clear();
          game.play(frames);
          REQUIRE(game.effects == peer.effects);
          REQUIRE(*game.scripts.stateHash() == *peer.scripts.stateHash());
        }
        distinct.insert(*game.scripts.stateHash());
      }
    }
    checkAllMemoryComesBack(game);
  }
  CHECK(distinct.size() == std::size_t{test::share(150)} * 8);
}

TEST_CASE("random edits under running scripts go alike on both interpreters and across saves") {
  std::size_t moved = 0;
  std::size_t stayed = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    test::Dice dice(seed);
    std::string source = test::randomSource(seed);
    RandomGame fast(pxd::Tier::fast, 3 + seed);
    RandomGame reference(pxd::Tier::reference, 3 + seed);
    for (RandomGame* game : {&fast, &reference}) game->load(test::compiledSource(source));
    for (int round = 0; round < 6; ++round) {
      const int frames = dice.roll(5);
      const pxd::VerifiedModule next = dice.oneIn(6) ? randomModule(seed + 1000) : edit(source, dice);
      for (RandomGame* game : {&fast, &reference}) {
        game->play(frames);
        if (const auto report = game->scripts.reload(next, "test")) {
          moved += report->moved.size();
          stayed += report->stayed.size();
        }
      }
      const std::string save = *fast.scripts.save();
      REQUIRE(save == *reference.scripts.save());
      if (dice.oneIn(2)) REQUIRE_OK(fast.scripts.restore(save));
    }
    for (RandomGame* game : {&fast, &reference}) game->play(40);
    REQUIRE(fast.effects == reference.effects);
    for (RandomGame* game : {&fast, &reference}) checkAllMemoryComesBack(*game);
  }
  CHECK(moved > 100);
  CHECK(stayed > 100);
}

TEST_CASE("reloading the same code changes nothing, wherever the scripts stand") {
  for (unsigned seed = 0; seed < test::share(90); ++seed) {
    CAPTURE(seed);
    const pxd::VerifiedModule module = randomModule(seed);
    const auto& globals = module.module().globals;
    // A constant's first value is worked out again, with whatever effects that has.
    if (std::any_of(globals.begin(), globals.end(),
                    [](const pxd::Global& each) { return each.constant && !each.initializer.empty(); }))
      continue;
    RandomGame plain(pxd::Tier::fast, 1 + seed % 30);
    RandomGame reloading(pxd::Tier::fast, 1 + seed % 30);
    for (RandomGame* game : {&plain, &reloading}) game->load(module);
    for (int frame = 0; frame < 20; ++frame) {
      const auto report = reloading.scripts.reload(module, "test");
      REQUIRE_OK(report);
      REQUIRE(report->stayed.empty());
      for (RandomGame* game : {&plain, &reloading}) game->play(1);
    }
    REQUIRE(reloading.effects == plain.effects);
    REQUIRE(*reloading.scripts.stateHash() == *plain.scripts.stateHash());
  }
}

TEST_CASE("a save with damage behind its checksum is refused and changes nothing, or runs safely") {
  using pxd::detail::saveEnvelope;
  std::size_t refused = 0;
  std::size_t taken = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    test::Dice dice(seed);
    RandomGame game(pxd::Tier::fast, 9);
    game.load(randomModule(seed));
    game.play(8);
    const std::string save = *game.scripts.save();
    const std::string body = save.substr(saveEnvelope.open(save).position());
    for (int attempt = 0; attempt < 40; ++attempt) {
      std::string damaged = body;
      // The instances stand at the end.
      damaged[damaged.size() - 1 - static_cast<std::size_t>(dice.roll(std::min(static_cast<int>(body.size()), 120)))] ^=
          static_cast<char>(1 << dice.roll(8));
      const std::uint64_t before = *game.scripts.stateHash();
      if (game.scripts.restore(saveEnvelope.seal(damaged))) {
        ++taken;
        game.play(5);
      } else {
        ++refused;
        REQUIRE(*game.scripts.stateHash() == before);
      }
    }
    checkAllMemoryComesBack(game);
  }
  CHECK(refused > 100);
  CHECK(taken > 100);
}
