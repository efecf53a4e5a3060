#include "worst_job.hpp"

#include "managed.hpp"
#include "worst/stage.hpp"

#include <algorithm>

namespace bench {
namespace {

/// The time of each frame or, for a case without frames, of the load.
std::vector<double> timeCase(const WorstCase& worst, const Request& request) {
  const pxd::VerifiedModule module = buildCase(worst);
  ModStage stage;
  must(stage.scripts.logToFile("/dev/null"));
  std::vector<double> times;
  const Stopwatch loading(request);
  const pxd::Result<std::string> loaded = stage.scripts.load(module, "mod");
  if (worst.frames == 0) times.push_back(loading.milliseconds());
  if (!loaded) stage.firstFault = loaded.error().message;
  if (!loaded && (worst.frames > 0 || stage.firstFault.find("callOpcodes") == std::string::npos))
    throw std::runtime_error(worst.title + ": " + stage.firstFault);

  stage.startWorkers();
  for (int frame = 0; frame < worst.frames; ++frame) {
    const Stopwatch watch(request);
    stage.runFrame();
    times.push_back(watch.milliseconds());
    stage.answer();
  }
  const bool isHarmless = stage.firstFault.empty() || stage.firstFault.find("out of memory") != std::string::npos;
  if (worst.mustFault() ? stage.firstFault.empty() : !isHarmless)
    throw std::runtime_error(worst.title + ": " + (worst.mustFault() ? "nothing faulted" : stage.firstFault));
  return times;
}

double timePlainArithmetic(bool inFrames, const Request& request) {
  const std::string loop = "int sum; for (int i = 0; true; i++) sum = sum * 31 + i;";
  WorstCase plain;
  plain.title = inFrames ? "plain" : "plain, up to a fault";
  plain.script = inFrames ? "program worker { " + loop + " }" : "int f() { " + loop + " return 0; } int _first = f();";
  plain.frames = inFrames ? 21 : 0;
  std::vector<double> times = timeCase(plain, request);
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

} // namespace

void measureWorstCase(const Request& request) {
  const WorstCase worst = readWorstCases(PXD_BENCH_WORST).at(static_cast<std::size_t>(request.number("case", 1) - 1));
  printFigure("plainMs", timePlainArithmetic(worst.frames > 0, request));
  trimMemory();
  const std::vector<double> times = timeCase(worst, request);
  printFigure("slowestMs", *std::max_element(times.begin(), times.end()));
}

void checkWorstCases(const Request& /*request*/) {
  std::string missing;
  for (const std::string& name : findUncovered(readWorstCases(PXD_BENCH_WORST))) missing += " " + name;
  if (!missing.empty()) throw std::runtime_error("these have no case in " PXD_BENCH_WORST ":" + missing);
}

} // namespace bench
