#include "sections.hpp"
#include "workloads.hpp"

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

void measureDebugger(Context& context) {
  std::vector<Row> rows{{"ms", "no debugger", "one that listens", "ratio"}};
  for (const std::string workload : {"crunch", "actors", "sleepers"}) {
    if (!context.wantsWorkload(workload)) continue;
    const Probe plain{"pxd", "time", {{"workload", workload}}, findWorkload(workload).checksum};
    Probe listening = plain;
    listening.request["mode"] = "listening";
    const auto probes = context.measurer.interleave({plain, listening});
    const double cost = probes[1].best("ms") / probes[0].best("ms");
    rows.push_back({workload, figure(probes[0].best("ms")), figure(probes[1].best("ms")), ratio(cost)});
    context.report.atMost(workload + ": a debugger without a client against none", cost, 1.05);
  }
  if (rows.size() > 1) printTable("A debugger without a client", rows);
}

} // namespace bench
