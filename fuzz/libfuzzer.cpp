// The entry points that libFuzzer calls. PXD_FUZZ_TARGET names the target, and its seeds are written to PXD_FUZZ_SEEDS.

#include "support/dice.hpp"
#include "support/game.hpp"
#include "support/random_source.hpp"
#include "targets.hpp"

#include <pxd/detail/envelope.hpp>
#include <pxd/detail/files.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace {

const fuzz::Target& chosenTarget() {
  static const fuzz::Target& target = []() -> const fuzz::Target& {
    const char* name = std::getenv("PXD_FUZZ_TARGET");
    for (const fuzz::Target& each : fuzz::targets) {
      if (name != nullptr && each.name == name) return each;
    }
    static_cast<void>(std::fputs("set PXD_FUZZ_TARGET to loader, assembler, compiler or restore\n", stderr));
    std::exit(2);
  }();
  return target;
}

/// Most of a save is code, which has a checksum of its own and the loader's fuzzer to itself. This is where it ends.
std::size_t endOfCode(std::string_view save) {
  constexpr std::size_t sizeField = 12;
  constexpr std::size_t header = 28;
  const std::size_t start = save.rfind(pxd::detail::moduleEnvelope.magic);
  if (start == std::string_view::npos || save.size() - start < header) return 0;
  const auto size = pxd::detail::ByteReader(save, start + sizeField).fixed<std::uint64_t>("");
  return size < save.size() - start - header ? start + header + size : 0;
}

/// A text with a few lines dropped, or copied to another place.
std::string withMovedLines(const std::string& text, test::Dice& dice) {
  const test::Lines lines = test::splitLines(text);
  const auto somewhere = [&] { return static_cast<std::size_t>(dice.roll(static_cast<int>(lines.size()))); };
  const std::size_t place = somewhere();
  const std::size_t source = somewhere();
  const auto copied = static_cast<std::size_t>(dice.roll(5));
  const auto dropped = static_cast<std::size_t>(dice.roll(3));
  std::string result;
  const auto take = [&](std::size_t from, std::size_t to) {
    for (std::size_t i = from; i < std::min(to, lines.size()); ++i) result += lines[i] + '\n';
  };
  take(0, place);
  take(source, source + copied);
  take(place + dropped, lines.size());
  if (!result.empty()) result.pop_back();
  return result;
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* folder = std::getenv("PXD_FUZZ_SEEDS");
  for (unsigned number = 0; folder != nullptr && number < 192; ++number)
    pxd::detail::replaceFile(std::string(folder) + "/seed" + std::to_string(number), chosenTarget().makeSeed(number));
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed) {
  // A changed byte nearly always makes a text wrong, and then nothing behind its parser runs.
  const bool isText = chosenTarget().name == "assembler" || chosenTarget().name == "compiler";
  if (test::Dice dice(seed); isText && !dice.oneIn(3)) {
    const std::string text(reinterpret_cast<const char*>(data), size);
    const std::string changed = dice.oneIn(2) ? test::mutated(text, seed) : withMovedLines(text, dice);
    if (!changed.empty()) return changed.copy(reinterpret_cast<char*>(data), room);
  }
  const std::size_t kept = chosenTarget().name == "restore" && seed % 8 != 0 && size <= room
                               ? endOfCode({reinterpret_cast<const char*>(data), size})
                               : 0;
  return kept + LLVMFuzzerMutate(data + kept, size - kept, room - kept);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosenTarget().run({reinterpret_cast<const char*>(data), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
