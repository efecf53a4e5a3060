#pragma once

#include "managed.hpp"

#include <algorithm>

namespace bench {

/// Plays a workload as a network game would: each frame goes into a ring of snapshots, and is followed by a rewind.
/// The figures are medians. The rewind goes to the frame just taken, so the run keeps its checksum.
inline void measureRollbackOf(pxd::ScriptManager& scripts, const Request& request) {
  std::array<pxd::Snapshot, 8> ring;
  std::map<std::string, std::vector<double>> times;
  const auto timed = [&](const char* name, auto action) {
    const Stopwatch watch(request);
    action();
    times[name].push_back(watch.milliseconds());
  };
  while (scripts.hasRunningPrograms()) {
    pxd::Snapshot& snapshot = ring.at(scripts.frame() % ring.size());
    timed("snapshotMs", [&] { must(scripts.snapshot(snapshot)); });
    timed("rewindMs", [&] { must(scripts.rewind(snapshot)); });
    runFrame(scripts);
    timed("hashMs", [&] { must(scripts.stateHash()); });
  }
  for (auto& [name, list] : times) {
    std::sort(list.begin(), list.end());
    printFigure(name, list[list.size() / 2]);
  }
  printChecksum(hostChecksum());
}

} // namespace bench
