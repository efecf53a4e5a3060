#include "support/catch.hpp"
#include "support/random_assembly.hpp"
#include "support/random_source.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>

#include <set>

namespace {

/// With no budget, better code does not move an effect to an earlier frame.
test::Lines effectsOfSource(const pxd::VerifiedModule& module, pxd::Tier tier) {
  test::RandomGame game(tier, pxd::unlimited);
  game.load(module);
  game.play(40);
  return game.effects;
}

} // namespace

TEST_CASE("a source has the same effects with and without the optimiser, on both interpreters") {
  std::set<pxd::Opcode> generated;
  std::size_t effects = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const std::string source = test::randomSource(seed);
    CAPTURE(seed, source);
    std::optional<test::Lines> expected;
    for (const bool optimize : {false, true}) {
      pxd::CompileOptions options;
      options.optimize = optimize;
      options.target = optimize && seed % 4 == 0 ? pxd::Format::classic : pxd::Format::native;
      const pxd::Result<pxd::Compiled> compiled = pxd::compile(source, "random.prg", options);
      REQUIRE_OK(compiled);
      const pxd::VerifiedModule& module = compiled->module;
      for (std::size_t offset = 0; offset < module.module().code.size(); ++offset) {
        if (module.proof().stacks[offset] != pxd::StackId::unreachable)
          generated.insert(static_cast<pxd::Opcode>(module.module().code[offset]));
      }
      if (seed % 10 == 0) REQUIRE(test::bytesOf(test::assembled(pxd::disassemble(module))) == test::bytesOf(module));
      for (const pxd::Tier tier : {pxd::Tier::reference, pxd::Tier::fast}) {
        CAPTURE(optimize, tier);
        const test::Lines seen = effectsOfSource(module, tier);
        if (!expected) expected = seen;
        REQUIRE(seen == *expected);
      }
    }
    effects += expected->size();
  }
  CHECK(generated.size() > pxd::opcodeCount * 9 / 10);
  CHECK(effects > 5'000);
}

TEST_CASE("a damaged source gets messages with places, or else compiles to what the verifier accepts") {
  int accepted = 0;
  int refused = 0;
  for (unsigned program = 0; program < 40; ++program) {
    const std::string original = test::randomSource(program);
    for (unsigned seed = program * 50; seed < (program + 1) * 50; ++seed) {
      const std::string source = test::mutated(original, seed);
      const pxd::Result<pxd::Compiled> compiled = pxd::compile(source, "random.prg");
      ++(compiled ? accepted : refused);
      if (compiled) continue;
      // The verifier's refusal would have no place in the source.
      CAPTURE(seed, source, compiled.error().message);
      REQUIRE(!compiled.error().diagnostics.empty());
      REQUIRE(compiled.error().diagnostics[0].line > 0);
    }
  }
  CHECK(accepted > 50);
  CHECK(refused > 1'000);
}
