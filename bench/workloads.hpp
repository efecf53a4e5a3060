#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bench {

/// One job that every runtime does. Its program has the same name, and takes an `id` that counts from 0.
struct Workload {
  std::string_view name;
  std::string_view script; ///< The stem of its files in bench/scripts.
  int instances = 0;
  std::uint64_t checksum = 0;
  int waves = 1;          ///< The instances are started before each of so many frames.
  int steadyFrames = 2;   ///< Memory is read during this many frames, in which no instance ends.
  bool budgeted = true;   ///< Whether pxd's opcode budget stays on.
  bool signalled = false; ///< The host fires one of `signals` before each frame.
  bool classic = false;   ///< It also exists in classic assembly.
  bool owned = false;     ///< Each instance has an owner, and the host sends an event to some before each frame.
};

// clang-format off
inline constexpr std::array workloads{
    Workload{.name = "crunch",    .script = "workloads", .instances = 10'000,  .checksum = 1616451436892, .classic = true},
    Workload{.name = "actors",    .script = "workloads", .instances = 10'000,  .checksum = 4924787808285952759},
    Workload{.name = "sleepers",  .script = "workloads", .instances = 100'000, .checksum = 225002250000, .steadyFrames = 600},
    Workload{.name = "burst",     .script = "workloads", .instances = 10'000,  .checksum = 39999999600, .waves = 200, .steadyFrames = 1},
    Workload{.name = "strings",   .script = "workloads", .instances = 1'000,   .checksum = 40332500},
    Workload{.name = "motion",    .script = "workloads", .instances = 10'000,  .checksum = 10318318000},
    Workload{.name = "fib",       .script = "workloads", .instances = 1,       .checksum = 2178309, .steadyFrames = 0, .budgeted = false, .classic = true},
    Workload{.name = "guards",    .script = "games",     .instances = 10'000,  .checksum = 154437376198084},
    Workload{.name = "inventory", .script = "games",     .instances = 5'000,   .checksum = 222435283486, .steadyFrames = 100},
    Workload{.name = "alarms",    .script = "games",     .instances = 20'000,  .checksum = 4690601337716733911, .steadyFrames = 40, .signalled = true},
    Workload{.name = "flock",     .script = "data",      .instances = 500,     .checksum = 1254733920},
    Workload{.name = "ledger",    .script = "data",      .instances = 1'000,   .checksum = 3867720863336, .steadyFrames = 100},
    Workload{.name = "squad",     .script = "data",      .instances = 1'000,   .checksum = 373698498768, .steadyFrames = 50},
    Workload{.name = "planets",   .script = "data",      .instances = 1,       .checksum = 507246482, .steadyFrames = 0, .budgeted = false},
    Workload{.name = "sieve",     .script = "lists",     .instances = 1,       .checksum = 964150, .steadyFrames = 0, .budgeted = false},
    Workload{.name = "matrix",    .script = "lists",     .instances = 1,       .checksum = 591256, .steadyFrames = 0, .budgeted = false},
    Workload{.name = "paths",     .script = "lists",     .instances = 1,       .checksum = 38332, .steadyFrames = 0, .budgeted = false},
    Workload{.name = "sentries",  .script = "tasks",     .instances = 10'000,  .checksum = 11630255406962179815U, .steadyFrames = 20, .owned = true},
};
// clang-format on

/// The events that `alarms` waits for.
inline constexpr std::array<std::string_view, 8> signals{"noise", "fire",  "theft", "dawn",
                                                         "dusk",  "storm", "bell",  "intruder"};

inline const Workload& findWorkload(std::string_view name) {
  for (const Workload& workload : workloads) {
    if (workload.name == name) return workload;
  }
  throw std::runtime_error("there is no workload '" + std::string(name) + "'");
}

} // namespace bench
