#include "sections.hpp"

namespace bench {
namespace {

void measureCrowd(Context& context) {
  const std::map<std::string, std::string> request{{"workload", "actors"}, {"instances", "1000000"}};
  const auto checksum = context.measurer.interleave({{"cpp", "time", request}}, 1).front().checksum;
  const auto probes = context.measurer.interleave(
      {{"native", "time", request, checksum}, {"cpp", "time", request, checksum}}, std::min(context.options.runs, 3));
  const double native = probes[0].best("medianFrameMs");
  const double byHand = probes[1].best("medianFrameMs");
  printTable("1,000,000 actors",
             {{"", "median frame ms"}, {"pxd, native", figure(native)}, {"C++ by hand", figure(byHand)}});
  context.report.atMost("1,000,000 actors, native: a frame against C++ by hand", native / byHand, 1.4);
}

void measureBuilds(Context& context) {
  const auto probes =
      context.measurer.interleave({{"pxd", "build", {{"lines", "1000"}}}, {"pxd", "build", {{"lines", "10000"}}}}, 1);
  const auto row = [](const char* lines, const Probe& probe) {
    return Row{lines, figure(probe.best("seconds")), figure(probe.best("bytes") / 1e3)};
  };
  printTable("Building native code with -O2",
             {{"lines", "processor seconds", "kB"}, row("1,000", probes[0]), row("10,000", probes[1])});
  context.report.atMost("building 10,000 lines as native code", probes[1].best("seconds"), 60, " s");
  context.report.atMost("building native code: ten times the lines",
                        probes[1].best("seconds") / probes[0].best("seconds"), 15);
}

} // namespace

void measureNativeCode(Context& context) {
  measureCrowd(context);
  measureBuilds(context);
}

} // namespace bench
