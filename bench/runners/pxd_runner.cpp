// pxd, running compiled source: the workloads, and the jobs that show how it scales.

#include "editing_job.hpp"
#include "large_program.hpp"
#include "native_job.hpp"
#include "owners_job.hpp"
#include "rollback_job.hpp"
#include "stored_job.hpp"
#include "worst_job.hpp"

#include <pxd/compiler.hpp>
#include <pxd/debugger.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace bench {
namespace {

pxd::VerifiedModule compile(std::string_view source, std::string_view file) {
  return must(pxd::compile(source, file))->module;
}

/// Compiles each script once, so all managers of the process share one module.
const pxd::VerifiedModule& sharedModule(std::string_view stem) {
  static std::mutex mutex;
  static std::map<std::string_view, pxd::VerifiedModule> modules;
  const std::lock_guard lock(mutex);
  if (!modules.contains(stem)) modules.emplace(stem, compile(readScript(stem, "prg"), fmt::format("{}.prg", stem)));
  return modules.at(stem);
}

class FromSource : public Managed {
public:
  FromSource(const Workload& workload, const Request& request) : Managed(workload, request), isOwned_(workload.owned) {
    bindHost(scripts());
    must(scripts().load(sharedModule(workload.script)));
    checkTier(scripts(), request, workload.script);
    program_ = must(scripts().findProgram(workload.name));
  }

  void start(int count) override {
    for (int id = 0; id < count; ++id)
      isOwned_ ? scripts().start(pxd::Owner{ownerOf(id)}, program_, id) : scripts().start(program_, id);
  }

private:
  pxd::ProgramHandle program_;
  bool isOwned_;
};

/// With a debugger that listens, and has no client.
class Listening final : public FromSource {
public:
  Listening(const Workload& workload, const Request& request) : FromSource(workload, request), debugger_(scripts()) {
    debugger_.allowStepBack([] { return [] {}; });
    must(debugger_.listen());
  }

  void frame() override {
    FromSource::frame();
    debugger_.update();
  }

private:
  pxd::Debugger debugger_;
};

/// Times every frame of the hour before the first sleeper wakes, so any upkeep of the timers is in the mean.
void measureIdleFrames(const Request& request) {
  constexpr int hourMs = 3'600'000;
  constexpr int frames = hourMs / frameMs - 1;
  pxd::ScriptManager scripts;
  bindHost(scripts);
  must(scripts.load(compile("extern void put(int id, int value);\n"
                            "program dozer(int ms) { sleep(ms); put(0, 1); }",
                            "idle.prg")));
  resetHost(1);
  const int instances = request.number("instances", 1000);
  for (int id = 0; id < instances; ++id) {
    must(scripts.start("dozer", hourMs + static_cast<int>(std::int64_t{id} * 7919 % hourMs)));
  }
  runFrame(scripts);

  const Stopwatch watch(request);
  for (int frame = 0; frame < frames; ++frame) runFrame(scripts);
  printFigure("ns", watch.milliseconds() * 1e6 / frames);

  if (hostChecksum() != 0) throw std::runtime_error("a sleeper woke early");
  scripts.handleScripts(std::chrono::hours(2));
  printChecksum(hostChecksum());
}

/// Times a trigger or an event, with the frame in which the scripts that it reached run and park again.
/// They are spread evenly among the others, which have a program and a subject or an event for each hundred.
void measureReach(const Request& request) {
  const int reached = request.number("reached", 100);
  const int others = request.number("others", 1000);
  const int rounds = request.number("rounds", 1000);
  const bool byEvent = request.text("by", "trigger") == "event";

  const int kinds = std::max(others / 100, 1);
  std::string source = "extern void put(int id, int value);\n";
  for (int kind = 0; kind <= kinds; ++kind) {
    source +=
        byEvent
            ? fmt::format("program p{0} {{ for (;;) {{ wait(\"s{0}\"); put({0}, 1); }} }}\n", kind)
            : fmt::format("program p{0} trigger_on_click(\"s{0}\") {{ for (;;) {{ sleep(); put({0}, 1); }} }}\n", kind);
  }
  pxd::ScriptManager scripts;
  bindHost(scripts);
  must(scripts.load(compile(source, "reach.prg")));
  resetHost(1);
  for (std::int64_t i = 1, other = 0; i <= reached; ++i) {
    must(scripts.start("p0"));
    for (; other < others * i / reached; ++other) must(scripts.start(fmt::format("p{}", 1 + other % kinds)));
  }
  runFrame(scripts);

  const Stopwatch watch(request);
  for (int round = 0; round < rounds; ++round) {
    if (byEvent) {
      scripts.emit("s0");
    } else {
      scripts.trigger(pxd::Trigger::click, "s0");
    }
    runFrame(scripts);
  }
  printFigure("ns", watch.milliseconds() * 1e6 / rounds);
  printChecksum(hostChecksum());
}

void measureLargeProgram(const Request& request) {
  const LargeProgram large = generateLargeProgram(request.number("lines", 100'000));
  std::string binary;
  {
    trimMemory();
    const Stopwatch watch(request);
    const pxd::VerifiedModule module = compile(large.pxd, "large.prg");
    printFigure("compileMs", watch.milliseconds());
    binary = *must(pxd::writeModule(module));
  }

  pxd::ScriptManager scripts;
  bindHost(scripts);
  trimMemory();
  const Stopwatch watch(request);
  must(scripts.loadFromMemory(binary, "large"));
  printFigure("loadMs", watch.milliseconds());

  resetHost(static_cast<int>(large.programs.size()));
  const Stopwatch firstRun(request);
  int id = 0;
  for (const std::string& program : large.programs) must(scripts.start(program, id++));
  while (scripts.hasRunningPrograms()) runFrame(scripts);
  printFigure("firstRunMs", firstRun.milliseconds());
  printChecksum(hostChecksum());
}

void measureRollback(const Request& request) {
  const Workload workload = request.workload();
  FromSource game(workload, request);
  resetHost(workload.instances);
  game.start(workload.instances);
  measureRollbackOf(game.scripts(), request);
}

std::unique_ptr<Runtime> make(const Workload& workload, const Request& request) {
  if (request.text("mode") == "listening") return std::make_unique<Listening>(workload, request);
  return std::make_unique<FromSource>(workload, request);
}

} // namespace
} // namespace bench

int main(int argc, char** argv) {
  return bench::serve(argc, argv, bench::make,
                      {{"idle", bench::measureIdleFrames},
                       {"reach", bench::measureReach},
                       {"owners", bench::measureOwners},
                       {"large", bench::measureLargeProgram},
                       {"build", bench::measureNativeBuild},
                       {"stored", bench::measureStoredState},
                       {"rollback", bench::measureRollback},
                       {"worst", bench::measureWorstCase},
                       {"coverage", bench::checkWorstCases},
                       {"editing", bench::measureEditing}});
}
