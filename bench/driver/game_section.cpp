#include "sections.hpp"

namespace bench {

void measureGame(Context& context) {
  constexpr double frameMs = 1000.0 / 60;
  const auto checksum = context.measurer.interleave({{"game", "game", {{"rounds", "1"}}}}, 1).front().checksum;
  const auto probes = context.measurer.interleave(
      {{"game", "game", {}, checksum}, {"game-native", "game", {}, checksum}}, std::min(context.options.runs, 3));
  const auto share = [](const Probe& probe, const std::string& name) { return probe.best(name) / frameMs * 100; };
  std::vector<Row> rows{
      {"", "mean frame", "with 1,000 bullets: median", "slowest", "slowest of the game", "most bullets"}};
  for (const Probe& probe : probes) {
    rows.push_back({std::string(findContender(probe.contender).title),
                    figure(share(probe, "ms") / probe.best("frames")), figure(share(probe, "medianCrowdedMs")),
                    figure(share(probe, "slowestCrowdedMs")), figure(share(probe, "slowestMs")),
                    figure(probe.best("bullets"))});
  }
  printTable("The game's scripts, in % of a 60 Hz frame", rows);
  context.report.atMost("the game's scripts in the busiest boss frame", share(probes[0], "slowestCrowdedMs"), 5, "%");
  context.report.atLeast("the game's scripts, native: speed against the interpreter",
                         probes[0].best("ms") / probes[1].best("ms"), 2);
}

} // namespace bench
