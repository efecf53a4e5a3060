#include "sections.hpp"

namespace bench {

void measureGame(Context& context) {
  constexpr double frameMs = 1000.0 / 60;
  const Probe probe = context.measurer.interleave({{"game", "game", {}}}, std::min(context.options.runs, 3)).front();
  const auto share = [&](const std::string& name) { return probe.best(name) / frameMs * 100; };
  printTable("The game's scripts, in % of a 60 Hz frame",
             {{"", "mean frame", "with 1,000 bullets: median", "slowest", "slowest of the game", "most bullets"},
              {"pxd", figure(share("ms") / probe.best("frames")), figure(share("medianCrowdedMs")),
               figure(share("slowestCrowdedMs")), figure(share("slowestMs")), figure(probe.best("bullets"))}});
  context.report.atMost("the game's scripts in the busiest boss frame", share("slowestCrowdedMs"), 5, "%");
}

} // namespace bench
