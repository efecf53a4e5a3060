// Plays scenario.prg, and prints every effect and state hash. Halfway it writes a save, or else begins there from one.
//
//   pxd-scenario SCRIPT save|restore FILE fast|native

#include <pxd/compiler.hpp>
#include <pxd/script_manager.hpp>

#include <clocale>
#include <cstdio>
#include <pxd/detail/bit_cast.hpp>

namespace {

constexpr std::uint64_t halfway = 20;

void show(const std::string& line) { std::printf("%s\n", line.c_str()); }

template <class Outcome> Outcome must(Outcome outcome) {
  if (outcome) return outcome;
  show(outcome.error().message);
  std::exit(1);
}

} // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  // A game may set any locale. This says on standard error whether one with a decimal comma took effect.
  if (std::setlocale(LC_ALL, "") != nullptr && *std::localeconv()->decimal_point == ',')
    static_cast<void>(std::fputs("decimal comma\n", stderr));

  pxd::ScriptManager scripts;
  const auto frame = [&] { return std::to_string(scripts.frame()) + " "; };
  scripts.onLog([&](const pxd::LogRecord& record) { show(frame() + toString(record, pxd::LogFormat::json)); });
  scripts.bind("record", [&](const std::string& what, double value) {
    show(frame() + what + " " + std::to_string(pxd::detail::bitCast<std::uint64_t>(value)));
  });
  scripts.bindLatent<int>(
      "ask", [&](pxd::Ticket ticket, pxd::Entity who) { scripts.resume(ticket, static_cast<int>(who.id >> 40)); });
  scripts.setSeed(2026);
  const bool isNative = std::string_view(argv[4]) == "native";
  scripts.setTier(isNative ? pxd::Tier::native : pxd::Tier::fast);
  const std::string name = *must(scripts.load(must(pxd::compileFile(argv[1]))->module));
  if (scripts.isNative(name) != isNative) return show("it runs on the wrong tier"), 1;

  if (std::string_view(argv[2]) == "restore") {
    must(scripts.restoreFromFile(argv[3]));
  } else {
    for (int id = 0; id < 20; ++id)
      must(scripts.start("walker", id, pxd::Entity{static_cast<std::uint64_t>(id + 1) << 50}));
  }
  while (scripts.nextWakeTime()) {
    if (scripts.frame() == halfway) show("halfway");
    if (scripts.frame() == halfway && std::string_view(argv[2]) == "save") must(scripts.saveToFile(argv[3]));
    scripts.handleScripts(std::chrono::microseconds(16'667));
    if (scripts.frame() % 5 == 0) show(frame() + "hash " + std::to_string(*must(scripts.stateHash())));
  }
  show("final hash " + std::to_string(*must(scripts.stateHash())));
}
