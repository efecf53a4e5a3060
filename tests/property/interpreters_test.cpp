#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/random_assembly.hpp"

#include <pxd/assembler.hpp>

#include <fmt/core.h>

#include <set>

using pxd::Tier;

TEST_CASE("both interpreters give every effect in the same frame, at budgets from 1 to 200") {
  const pxd::VerifiedModule library = test::assembled(
      ".function string slow(ref int n) .export iinc n 1 iload n sleep iload n cast_inttostring areturn .end_function");
  constexpr const char* importer = ".extern latent string lib.slow(ref int n) from lib\n"
                                   ".program user .trigger_on_init iconst_0 again: call_import lib.slow istore 1 print "
                                   "iload 1 goto again .end_program";
  std::set<pxd::Opcode> generated;
  std::size_t effects = 0;
  for (unsigned seed = 0; seed < test::share(600); ++seed) {
    const std::uint32_t budget = 1 + seed % 200;
    CAPTURE(seed, budget);
    const pxd::VerifiedModule module = test::assembled(test::randomAssembly(seed) + (seed % 8 == 0 ? importer : ""));
    for (std::size_t offset = 0; offset < module.module().code.size(); ++offset) {
      if (module.proof().stacks[offset] != pxd::StackId::unreachable)
        generated.insert(static_cast<pxd::Opcode>(module.module().code[offset]));
    }

    test::RandomGame reference(Tier::reference, budget);
    test::RandomGame fast(Tier::fast, budget);
    test::RandomGame switching(Tier::fast, budget);
    for (test::RandomGame* game : {&reference, &fast, &switching}) {
      game->load(library, "lib");
      game->load(module);
    }
    const int frames = static_cast<int>(30 + 1000 / budget);
    reference.play(frames);
    fast.play(frames);
    for (int frame = 0; frame < frames; ++frame) {
      switching.scripts.setTier(frame % 3 == 1 ? Tier::reference : Tier::fast);
      switching.play(1);
    }
    for (test::RandomGame* game : {&fast, &switching}) {
      REQUIRE(game->effects == reference.effects);
      REQUIRE(game->scripts.instancesJson() == reference.scripts.instancesJson());
    }
    effects += reference.effects.size();

    for (test::RandomGame* game : {&reference, &fast, &switching}) {
      REQUIRE_OK(game->scripts.unload("test"));
      REQUIRE_OK(game->scripts.unload("lib"));
      game->scripts.reset();
      REQUIRE(game->scripts.memoryUsed() == 0);
    }
  }
  CHECK(generated.size() == pxd::opcodeCount);
  CHECK(effects > test::share(30'000));
}

TEST_CASE("disassembly assembles to the same bytes") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const std::string bytes = test::bytesOf(test::assembled(test::randomAssembly(seed)));
    const auto loaded = pxd::loadModule(bytes, "test.cde");
    REQUIRE_OK(loaded);
    REQUIRE(test::bytesOf(test::assembled(pxd::disassemble(*loaded))) == bytes);
  }
}

TEST_CASE("division by a constant gives what division by a variable gives") {
  for (const int divisor :
       {2, 3, 4, 5, 7, 10, 641, 9000, 65536, 65537, 1'000'000'007, 1 << 30, (1 << 30) + 1, INT32_MAX}) {
    test::Game game;
    game.load(test::assembled(fmt::format(".function int quotient(int) iload 1 ldc_int {0} idiv ireturn .end_function\n"
                                          ".function int remainder(int) iload 1 ldc_int {0} irem ireturn .end_function",
                                          divisor)));
    for (const int base :
         {0, divisor, -divisor, INT32_MAX / divisor * divisor, INT32_MIN / divisor * divisor, INT32_MAX, INT32_MIN}) {
      for (std::int64_t wide = std::max<std::int64_t>(base - 2LL, INT32_MIN);
           wide <= std::min<std::int64_t>(base + 2LL, INT32_MAX); ++wide) {
        const auto value = static_cast<int>(wide);
        CAPTURE(value, divisor);
        REQUIRE(*game.scripts.call<int>("quotient", value) == value / divisor);
        REQUIRE(*game.scripts.call<int>("remainder", value) == value % divisor);
      }
    }
  }
}
