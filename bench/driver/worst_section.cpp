#include "sections.hpp"
#include "worst/cases.hpp"

namespace bench {

void measureWorstCases(Context& context) {
  constexpr double target = 50;
  context.measurer.interleave({{"pxd", "coverage", {}}}, 1);
  const std::vector<WorstCase> cases = readWorstCases(PXD_BENCH_WORST);
  std::vector<Probe> probes;
  for (std::size_t i = 1; i <= cases.size(); ++i) probes.push_back({"pxd", "worst", {{"case", std::to_string(i)}}});
  probes = context.measurer.interleave(std::move(probes), std::min(context.options.runs, 3));

  const auto ratioOf = [&](std::size_t i) { return probes[i].best("slowestMs") / probes[i].best("plainMs"); };
  std::vector<Row> rows{{"case", "worst size", "slowest, ms", "plain, ms", "ratio"}};
  double worstFrame = 0;
  double worstLoad = 0;
  for (std::size_t next = 0; next < cases.size();) {
    // The sizes of one case follow each other, and share a row.
    std::size_t worst = next;
    for (; next < cases.size() && cases[next].title == cases[worst].title; ++next)
      worst = ratioOf(next) > ratioOf(worst) ? next : worst;
    rows.push_back({cases[worst].title, cases[worst].size > 0 ? count(cases[worst].size) : "",
                    figure(probes[worst].best("slowestMs")), figure(probes[worst].best("plainMs")),
                    ratio(ratioOf(worst))});
    double& highest = cases[worst].frames > 0 ? worstFrame : worstLoad;
    highest = std::max(highest, ratioOf(worst));
    if (ratioOf(worst) > target) context.report.atMost(cases[worst].title, ratioOf(worst), target);
  }
  printTable("The worst that a mod can do under the suggested limits", rows);
  context.report.atMost("a mod's slowest frame against plain arithmetic", worstFrame, target);
  context.report.atMost("a mod's slowest first values against plain arithmetic", worstLoad, target);
}

} // namespace bench
