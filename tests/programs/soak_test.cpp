// A million frames of starts, stops, faults, reloads, rewinds and restores end with the memory that they began with.

#include "counted_allocations.hpp"

#include <pxd/compiler.hpp>
#include <pxd/script_manager.hpp>

#include <cstdio>
#include <random>

namespace {

pxd::VerifiedModule version(const std::string& pause) {
  const std::string source = R"(
    string[] last;
    int dig(int depth, string path) { if (depth > 0) return dig(depth - 1, path + depth); )" +
                             pause + R"( return length(path); }
    program worker(int n) { last = ["n" + n]; int[] list = [dig(n % 4, "p")]; wait("e" + n % 3); list[n % 2] = 0; }
    program parent(int n) { task child = spawn worker(n); join(child); emit("e" + n % 3); })";
  return pxd::compile(source, "soak.prg")->module;
}

} // namespace

int main() {
  const std::array versions{version("sleep(40);"), version("sleep(20); sleep(20);"), version("wait(\"e0\");")};
  pxd::ScriptManager scripts;
  std::size_t faults = 0;
  std::size_t failures = 0;
  scripts.onLog([](const pxd::LogRecord& /*record*/) {});
  scripts.onFault([&](const pxd::Fault& /*fault*/) { ++faults; });
  scripts.load(versions[0]);
  std::mt19937 random(1);

  // Nothing is reset along the way, so what a round leaves behind would add up.
  const auto playRound = [&] {
    pxd::Snapshot snapshot;
    for (int frame = 0; frame < 10'000; ++frame) {
      const auto roll = static_cast<int>(random() % 100'000);
      if (frame % 8 == 0) scripts.start(roll % 2 == 0 ? "worker" : "parent", roll / 2);
      if (frame % 40 == 0) scripts.stop({scripts.start("worker", roll).id - static_cast<unsigned>(roll % 3)});
      if (frame % 5 == 0) scripts.emit("e" + std::to_string(roll % 3));
      if (frame % 500 == 1 && !scripts.reload(versions.at(static_cast<std::size_t>(roll % 3)))) ++failures;
      if (frame % 500 == 2 && !scripts.restore(*scripts.save())) ++failures;
      if (frame % 100 == 50 && !scripts.snapshot(snapshot)) ++failures;
      if (frame % 100 == 53 && !scripts.rewind(snapshot)) ++failures;
      scripts.handleScripts(std::chrono::milliseconds(16));
    }
    return scripts.memoryUsed();
  };
  const auto settle = [&] {
    scripts.reset();
    scripts.unload("soak");
    scripts.load(versions[0]);
    scripts.reset();
    return std::pair(scripts.memoryUsed(), allocationsSoFar().made - allocationsSoFar().freed);
  };

  const std::uint64_t first = playRound();
  const auto before = settle();
  std::uint64_t most = 0;
  for (int round = 0; round < 100; ++round) most = std::max(most, playRound());
  const auto after = settle();
  std::printf(
      "%zu faults; %llu bytes and %zu blocks before, %llu and %zu after; %llu bytes in the first round, at most %llu\n",
      faults, static_cast<unsigned long long>(before.first), before.second,
      static_cast<unsigned long long>(after.first), after.second, static_cast<unsigned long long>(first),
      static_cast<unsigned long long>(most));
  return before == after && most <= 2 * first && faults > 10'000 && failures == 0 ? 0 : 1;
}
