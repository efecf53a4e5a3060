#pragma once

#include "managed.hpp"

#include <pxd/compiler.hpp>

namespace bench {

/// Times `send`, `setTimeScale` and `stopAll` for one entity among many, and then the frames of a module that is
/// paused.
inline void measureOwners(const Request& request) {
  constexpr int rounds = 20'000;
  const int instances = request.number("instances", 1000);
  pxd::Limits limits;
  limits.instances = UINT32_MAX;
  pxd::ScriptManager scripts(limits);
  bindHost(scripts);
  resetHost(1);
  must(scripts.load(must(pxd::compile("extern void put(int id, int value);\n"
                                      "program guard { defer put(0, 1); for (;;) { wait(\"hit\"); put(0, 1); } }\n"
                                      "program busy { for (;;) sleep(0); }",
                                      "world.prg"))
                        ->module));
  const pxd::ProgramHandle guard = must(scripts.findProgram("guard"));
  for (int id = 0; id < instances; ++id) must(scripts.start(pxd::Owner{ownerOf(id)}, guard));
  runFrame(scripts);

  const pxd::Entity one = ownerOf(instances / 2);
  const auto time = [&](const char* name, const auto& action) {
    const Stopwatch watch(request);
    for (int round = 0; round < rounds; ++round) {
      action(round);
      runFrame(scripts);
    }
    printFigure(name, watch.milliseconds() * 1e6 / rounds);
  };
  time("send", [&](int /*round*/) { scripts.send(one, "hit"); });
  time("setTimeScale", [&](int round) { must(scripts.setTimeScale(one, round % 2 == 0 ? 0.5 : 1)); });
  time("stopAll", [&](int /*round*/) {
    scripts.stopAll(one);
    scripts.start(pxd::Owner{one}, guard);
  });
  printChecksum(hostChecksum());

  scripts.reset();
  for (int id = 0; id < instances; ++id) must(scripts.start("busy"));
  must(scripts.setTimeScale("world", 0));
  runFrame(scripts);
  time("paused", [](int /*round*/) {});
}

} // namespace bench
