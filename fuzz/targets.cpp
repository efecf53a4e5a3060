#include "targets.hpp"

#include "support/compiled.hpp"
#include "support/random_assembly.hpp"
#include "support/random_source.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/envelope.hpp>

#include <algorithm>

namespace fuzz {
namespace {

using pxd::detail::moduleEnvelope;
using pxd::detail::saveEnvelope;

/// In a text, this line stands between a script and the edit that is reloaded over it.
constexpr std::string_view editMark = "\n//edit\n";

void expect(bool holds, std::string_view promise) {
  if (!holds) throw std::logic_error("broken: " + std::string(promise));
}

/// The same game on both interpreters. It is small, so that every limit is soon reached.
class Twins {
public:
  explicit Twins(std::uint32_t size)
      : fast_(pxd::Tier::fast, 1 + size % 97), reference_(pxd::Tier::reference, 1 + size % 97) {
    each([&](test::RandomGame& game) {
      pxd::Limits limits = game.scripts.limits();
      limits.instances = 24;
      limits.callOpcodes = 2000;
      limits.managerMemory = 16 << 20;
      if (size % 3 == 1) {
        limits.stringLength = 12 + size % 61;
        limits.listLength = 2 + size % 7;
        limits.events = 1 + size % 4;
      }
      if (size % 4 == 1) limits.instanceMemory = 16 + size * 37 % 1021;
      game.scripts.setLimits(limits);
      game.scripts.setFrameBudget(size % 5 == 0 ? 100 : pxd::unlimited);
    });
  }

  template <class Act> void each(Act act) {
    act(fast_);
    act(reference_);
  }

  /// The fast one is also rewound, and taken through a save.
  void playAndCompare() {
    each([](test::RandomGame& game) { game.play(5); });
    {
      pxd::Snapshot snapshot;
      if (fast_.scripts.snapshot(snapshot)) fast_.scripts.rewind(snapshot);
    }
    each([](test::RandomGame& game) { game.play(4); });
    const pxd::Result<pxd::Restored> restored = fast_.scripts.restore(*fast_.scripts.save());
    each([](test::RandomGame& game) { game.play(5); });
    // Just where the manager's memory runs out depends on the interpreter.
    const auto ranOut = [](const std::string& line) { return line.find("out of memory") != std::string::npos; };
    if (std::any_of(fast_.log.begin(), fast_.log.end(), ranOut) ||
        std::any_of(reference_.log.begin(), reference_.log.end(), ranOut))
      return;
    expect(static_cast<bool>(restored), "a save restores: " + test::messageOf(restored));
    expect(fast_.effects == reference_.effects, "both interpreters have the same effects");
    expect(*fast_.scripts.stateHash() == *reference_.scripts.stateHash(), "both interpreters have the same state");
  }

  void finish() {
    each([](test::RandomGame& game) {
      for (const std::string& name : game.scripts.modules()) game.scripts.unload(name);
      game.scripts.reset();
      expect(game.scripts.memoryUsed() == 0, "all memory comes back");
    });
  }

private:
  test::RandomGame fast_;
  test::RandomGame reference_;
};

void runModule(const pxd::VerifiedModule& module, const std::optional<pxd::VerifiedModule>& edited, std::size_t size) {
  expect(static_cast<bool>(pxd::loadModule(test::bytesOf(module), "again")), "what is written loads");
  if (const pxd::Result<std::string> classic = pxd::writeModule(module, pxd::Format::classic)) {
    const auto again = pxd::loadModule(*classic, "again");
    expect(static_cast<bool>(again), "what is written in the classic format loads: " + test::messageOf(again));
  }
  Twins twins(static_cast<std::uint32_t>(size));
  twins.each([&](test::RandomGame& game) { game.scripts.load(module, "mod"); });
  twins.playAndCompare();
  if (edited) {
    twins.each([&](test::RandomGame& game) { game.scripts.reload(*edited, "mod"); });
    twins.playAndCompare();
  }
  twins.finish();
}

template <class Translate> void runText(std::string_view text, Translate translate) {
  const std::size_t mark = text.find(editMark);
  const std::optional<pxd::VerifiedModule> module = translate(text.substr(0, mark));
  if (module)
    runModule(*module, mark == std::string_view::npos ? std::nullopt : translate(text.substr(mark)), text.size());
}

/// An input that does not begin like a classic file is the body of a native one, and gets the right checksum. Its
/// first byte chooses the version.
void runLoader(std::string_view input) {
  const bool isNative = !input.empty() && static_cast<unsigned char>(input[0]) > 3;
  const auto envelope = input.starts_with('N') ? moduleEnvelope.inVersion(1) : moduleEnvelope;
  const auto module = pxd::loadModule(isNative ? envelope.seal(input.substr(1)) : std::string(input), "fuzz.cde");
  if (!module) return;
  expect(!pxd::disassemble(*module).empty() || module->module().routines.empty(), "a module has a listing");
  runModule(*module, std::nullopt, input.size());
}

void runAssembler(std::string_view input) {
  runText(input, [](std::string_view text) -> std::optional<pxd::VerifiedModule> {
    const auto module = pxd::assemble(text, "fuzz.asm");
    if (!module) return std::nullopt;
    const auto again = pxd::assemble(pxd::disassemble(*module), "fuzz.asm");
    expect(static_cast<bool>(again), "a listing assembles: " + test::messageOf(again));
    expect(again->module().code == module->module().code, "a listing assembles to the same code");
    return *module;
  });
}

void runCompiler(std::string_view input) {
  runText(input, [](std::string_view text) -> std::optional<pxd::VerifiedModule> {
    const auto compiled = pxd::compile(text, "fuzz.prg",
                                       {.optimize = text.size() % 4 != 0,
                                        .target = text.size() % 7 == 0 ? pxd::Format::classic : pxd::Format::native});
    expect(compiled || !compiled.error().diagnostics.empty() || !compiled.error().message.ends_with("report it)"),
           "what compiles passes the verifier");
    return compiled ? std::optional(compiled->module) : std::nullopt;
  });
}

/// The input is the body of a save, and gets the right checksum.
void runRestore(std::string_view input) {
  const std::string save = saveEnvelope.seal(input);
  Twins twins(static_cast<std::uint32_t>(input.size()));
  bool restored = false;
  twins.each([&](test::RandomGame& game) { restored = static_cast<bool>(game.scripts.restore(save)); });
  if (restored) {
    expect(static_cast<bool>(pxd::inspectSave(save, "fuzz")), "what restores can be inspected");
    twins.playAndCompare();
    twins.each([](test::RandomGame& game) {
      for (const std::string& name : game.scripts.modules()) game.scripts.reload(*game.scripts.module(name), name);
    });
    twins.playAndCompare();
  }
  twins.finish();
}

std::string bodyOf(const pxd::detail::Envelope& envelope, const std::string& file) {
  return file.substr(envelope.open(file).position());
}

/// Most are brief, since a short input runs sooner and survives more of its mutations.
std::string seedAssembly(unsigned number) {
  return test::randomAssembly(number, number % 31 == 1 ? test::Length::full : test::Length::brief);
}

std::string seedLoader(unsigned number) {
  if (number % 4 != 0) return "V" + bodyOf(moduleEnvelope, test::bytesOf(test::assembled(seedAssembly(number))));
  const std::string source =
      "string f(int n, string s) { if (n < 1 || s == \"\") return s + true; sleep(n % 3); return f(n - 1, s + n); }"
      "program p trigger_on_click(\"door\") { setint(TYPE_PLY, f(" +
      std::to_string(number) + ", \"a\"), 2, (int)\"7\" / 2); sleep(); }";
  return test::bytesOf(pxd::compile(source, "seed", {.target = pxd::Format::classic})->module, pxd::Format::classic);
}

std::string withEdit(const std::string& text, unsigned number) {
  return number % 3 == 0 ? text + std::string(editMark) + text : text;
}
std::string seedAssembler(unsigned number) { return withEdit(seedAssembly(number), number); }
std::string seedCompiler(unsigned number) { return withEdit(test::randomSource(number), number); }

std::string seedRestore(unsigned number) {
  test::RandomGame game(pxd::Tier::fast, 5 + number);
  game.scripts.setFrameBudget(number % 4 == 0 ? 9 : pxd::unlimited);
  game.load(test::assembled(seedAssembly(number)));
  game.play(7);
  if (number % 3 == 0) game.scripts.reload(test::assembled(seedAssembly(number + 1)), "test");
  return bodyOf(saveEnvelope, *game.scripts.save());
}

} // namespace

const std::array<Target, 4> targets{{{"loader", runLoader, seedLoader},
                                     {"assembler", runAssembler, seedAssembler},
                                     {"compiler", runCompiler, seedCompiler},
                                     {"restore", runRestore, seedRestore}}};

} // namespace fuzz
