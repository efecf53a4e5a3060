// Random modules as native code, against the reference interpreter. Each test builds all its modules in one go.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/dice.hpp"
#include "support/native.hpp"
#include "support/random_assembly.hpp"
#include "support/random_loops.hpp"
#include "support/random_source.hpp"

#include <pxd/detail/native_source.hpp>

namespace {

/// The sanitizers make generated code several times slower to build.
unsigned nativeSeeds(unsigned usual) {
#ifdef PXD_SANITIZERS
  usual = (usual + 4) / 5;
#endif
  return test::seedCount(usual);
}

/// `crossing` goes from tier to tier, by a setting or by a save. Gives the number of effects.
std::size_t compareWithReference(const pxd::VerifiedModule& module, std::uint32_t budget, int frames) {
  CAPTURE(budget);
  test::RandomGame reference(pxd::Tier::reference, budget);
  test::RandomGame native(pxd::Tier::native, budget);
  test::RandomGame crossing(pxd::Tier::native, budget);
  for (test::RandomGame* game : {&reference, &native, &crossing}) {
    if (budget % 4 == 3) game->scripts.setFrameBudget(budget * 3);
    game->load(module);
  }
  REQUIRE(native.scripts.isNative("test"));
  for (int frame = 0; frame < frames; ++frame) {
    CAPTURE(frame);
    crossing.scripts.setTier(static_cast<pxd::Tier>(frame / 2 % 3));
    for (test::RandomGame* game : {&reference, &native, &crossing}) game->play(1);
    if (frame % 5 != 4) continue;
    const std::string saved = *crossing.scripts.save();
    REQUIRE(crossing.effects == reference.effects);
    REQUIRE((saved == *reference.scripts.save()));
    REQUIRE_OK(crossing.scripts.restore(saved));
  }
  for (test::RandomGame* game : {&native, &crossing}) {
    REQUIRE(game->effects == reference.effects);
    REQUIRE(game->scripts.instancesJson() == reference.scripts.instancesJson());
    REQUIRE(*game->scripts.stateHash() == *reference.scripts.stateHash());
  }
  REQUIRE_OK(native.scripts.unload("test"));
  native.scripts.reset();
  REQUIRE(native.scripts.memoryUsed() == 0);
  return reference.effects.size();
}

/// Between them, the modules run at every budget up to 200, and at larger ones.
void compareAll(const std::vector<pxd::VerifiedModule>& modules, const test::Lines& flags) {
  test::buildNative(modules, flags);
  std::size_t effects = 0;
  const auto count = static_cast<std::uint32_t>(modules.size());
  for (std::uint32_t run = 0; run < std::max(count * 4, std::min(count * 10, 200U)); ++run) {
    CAPTURE(run % count);
    const std::uint32_t budget = run % 10 == 9 && run >= 200 ? 5000 : 1 + run * 37 % 200;
    effects += compareWithReference(modules[run % count], budget, static_cast<int>(20 + 400 / budget));
  }
  CHECK(effects > modules.size() * 20);
}

std::vector<pxd::VerifiedModule> randomModules(unsigned firstSeed, unsigned assemblies, unsigned sources) {
  std::vector<pxd::VerifiedModule> modules;
  for (unsigned seed = firstSeed; seed < firstSeed + assemblies; ++seed)
    modules.push_back(test::assembled(test::randomAssembly(seed)));
  for (unsigned seed = firstSeed; seed < firstSeed + sources; ++seed)
    modules.push_back(
        test::compiledSource(seed >= 1000 && seed % 2 == 1 ? test::randomLoops(seed) : test::randomSource(seed)));
  return modules;
}

} // namespace

TEST_CASE("random assembly as native code gives the reference interpreter's effects, counts, hashes and saves") {
  compareAll(randomModules(0, nativeSeeds(20), 0), {"-O0"});
}

TEST_CASE("random sources as native code do too") { compareAll(randomModules(0, 0, nativeSeeds(25)), {"-O0"}); }

TEST_CASE("random loops and forks as native code do too, in each of the ways in which they are written") {
  std::vector<pxd::VerifiedModule> modules;
  std::vector<std::string> unseen{"goto payQuick", "U64 result = 0", "spent -= ", "ownLengthOf", "retained(b"};
  const unsigned seeds = nativeSeeds(25);
  // Beyond the usual seeds, only those are taken that are written in a new way.
  for (unsigned seed = 0; seed < seeds || (!unseen.empty() && seed < 25); ++seed) {
    pxd::VerifiedModule module = test::compiledSource(test::randomLoops(seed));
    const std::string text = pxd::detail::writeNativeSource(module, "")->front();
    const auto seen =
        std::erase_if(unseen, [&](const std::string& mark) { return text.find(mark) != std::string::npos; });
    if (seed < seeds || seen > 0) modules.push_back(std::move(module));
  }
  CAPTURE(unseen);
  CHECK(unseen.empty());
  compareAll(modules, {"-O0"});
}

#ifndef PXD_SANITIZERS
TEST_CASE("native code is right and silent under a game's flags") {
  compareAll(randomModules(1000, nativeSeeds(1), nativeSeeds(2)),
             {"-O3", "-march=native", "-ffp-contract=fast", "-flto"});
  compareAll(randomModules(2000, nativeSeeds(1), nativeSeeds(2)),
             {"-O2", "-fno-exceptions", "-fno-rtti", "-ffast-math"});
}
#endif
