// The benchmark's workloads give their checksums, on two threads that share one module, and their steady frames never
// call the system allocator.

#include "counted_allocations.hpp"

#include <pxd/compiler.hpp>
#include <pxd/script_manager.hpp>

#include <cstdio>
#include <future>

namespace {

struct Workload {
  const char* name;
  int instances;
  std::uint64_t checksum;
  bool isSteady = false;
  std::uint64_t startingFrames = 1;
};

constexpr std::array workloads{Workload{"crunch", 10'000, 1616451436892, true},
                               Workload{"actors", 10'000, 4924787808285952759, true},
                               Workload{"sleepers", 100'000, 225002250000},
                               Workload{"burst", 10'000, 39999999600, true, 200},
                               Workload{"strings", 1000, 40332500},
                               Workload{"motion", 10'000, 10318318000, true},
                               Workload{"fib", 1, 2178309}};

bool play(const pxd::VerifiedModule& module, const Workload& workload) {
  std::uint64_t checksum = 0;
  std::vector<std::uint32_t> states(static_cast<std::size_t>(workload.instances), 1);
  pxd::ScriptManager scripts;
  scripts.bind("sense",
               [&](std::uint32_t id) { return (states[id] = states[id] * 1664525 + 1013904223 + id) >> 8 & 127; });
  scripts.bind("put", [&](std::uint32_t id, std::uint32_t value) { checksum += std::uint64_t{id + 1} * value; });
  scripts.bind("say", [&](std::string_view line) { checksum += line.size() + static_cast<unsigned char>(line[6]); });
  scripts.bind("place", [&](int id, double x, double y) {
    checksum += static_cast<std::uint64_t>(id + static_cast<std::int64_t>(x) + static_cast<std::int64_t>(y));
  });
  scripts.load(module);
  if (workload.instances == 1) scripts.setOpcodeBudget(pxd::unlimited);
  const pxd::ProgramHandle program = scripts.findProgram(workload.name);

  std::size_t early = 0;
  std::size_t steady = 0;
  for (std::uint64_t frame = 0; frame == 0 || scripts.hasRunningPrograms(); ++frame) {
    const std::size_t before = allocationsSoFar().made;
    for (int id = 0; frame < workload.startingFrames && id < workload.instances; ++id) scripts.start(program, id);
    scripts.handleScripts(std::chrono::milliseconds(16));
    (frame < 10 ? early : steady) += allocationsSoFar().made - before;
  }
  std::printf("%s: checksum %llu, %zu allocations in ten frames, then %zu\n", workload.name,
              static_cast<unsigned long long>(checksum), early, steady);
  return checksum == workload.checksum && early > 0 && (steady == 0 || !workload.isSteady);
}

} // namespace

int main() {
  const pxd::Result<pxd::Compiled> compiled = pxd::compileFile(PXD_WORKLOADS);
  if (!compiled) return std::puts(compiled.error().message.c_str()), 1;
  const auto playHalf = [&](std::size_t first) {
    bool passed = true;
    for (std::size_t i = first; i < workloads.size(); i += 2)
      passed = play(compiled->module, workloads.at(i)) && passed;
    return passed;
  };
  std::future<bool> other = std::async(std::launch::async, playHalf, 0);
  const bool passed = playHalf(1);
  return other.get() && passed ? 0 : 1;
}
