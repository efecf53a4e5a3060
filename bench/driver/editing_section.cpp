#include "sections.hpp"

namespace bench {

void measureEditing(Context& context) {
  const auto probes = context.measurer.interleave({{"pxd", "editing", {{"language", "source"}, {"lines", "5000"}}},
                                                   {"pxd", "editing", {{"language", "assembly"}, {"lines", "5000"}}}});
  std::vector<Row> rows{{"ms, 5,000 lines", "diagnostics, median", "slowest", "with completion, slowest"}};
  for (const Probe& probe : probes) {
    const std::string& language = probe.request.at("language");
    const double slowest = probe.best("slowestCompletedMs");
    rows.push_back({language, figure(probe.best("medianMs")), figure(probe.best("slowestMs")), figure(slowest)});
    context.report.atMost("5,000 lines of " + language + ": the answers to an edit", slowest, 50, " ms");
  }
  printTable("The language server's answers to a keystroke", rows);
}

} // namespace bench
