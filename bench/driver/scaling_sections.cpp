#include "sections.hpp"
#include "workloads.hpp"

#include <fmt/core.h>

namespace bench {
namespace {

using std::to_string;

void measureGrowthOf(Context& context, const std::string& workload) {
  constexpr std::array sizes{10'000, 100'000, 1'000'000};
  std::vector<Probe> timed;
  std::vector<Probe> weighed;
  for (const int size : sizes) {
    const std::map<std::string, std::string> request{{"workload", workload}, {"instances", to_string(size)}};
    const Probe byHand = context.measurer.interleave({{"cpp", "time", request}}, 1).front();
    timed.push_back({"pxd", "time", request, byHand.checksum});
    weighed.push_back({"pxd", "memory", request});
  }
  timed = context.measurer.interleave(std::move(timed));
  weighed = context.measurer.interleave(std::move(weighed), 1);

  std::vector<Row> rows{{"instances", "ms", "growth", "MB", "growth", "slowest frame ms"}};
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    Row row{count(sizes[i]),
            figure(timed[i].best("ms")),
            "-",
            figure(weighed[i].best("bytes") / 1e6),
            "-",
            figure(timed[i].best("slowestFrameMs"))};
    if (i > 0) {
      const double time = timed[i].best("ms") / timed[i - 1].best("ms");
      const double memory = weighed[i].best("bytes") / weighed[i - 1].best("bytes");
      row[2] = ratio(time);
      row[4] = ratio(memory);
      const std::string step = fmt::format("{}: {} against {} instances", workload, row[0], count(sizes[i - 1]));
      context.report.atMost(step + ", time", time, 15);
      context.report.atMost(step + ", memory", memory, 11);
    }
    rows.push_back(std::move(row));
  }
  printTable("Ten times the instances of " + workload, rows);
}

} // namespace

void measureIdleFrames(Context& context) {
  const auto probe = [](int sleepers) { return Probe{"pxd", "idle", {{"instances", to_string(sleepers)}}, sleepers}; };
  const auto probes = context.measurer.interleave({probe(1000), probe(1'000'000)});
  const double few = probes[0].best("ns");
  const double many = probes[1].best("ns");
  printTable("A frame in which nobody wakes",
             {{"sleepers", "ns"}, {"1,000", figure(few)}, {"1,000,000", figure(many)}});
  context.report.atMost("an idle frame: 1,000,000 against 1,000 sleepers", many / few, 2);
}

void measureRollback(Context& context) {
  std::vector<Row> rows{
      {"median ms, 10,000 instances", "frame", "snapshot", "rewind", "both, in frames", "state hash"}};
  for (const std::string workload : {"actors", "guards"}) {
    const std::map<std::string, std::string> request{{"workload", workload}};
    const auto checksum = context.measurer.interleave({{"cpp", "time", request}}, 1).front().checksum;
    // The frame is timed in a run without snapshots, whose copies would push it out of the cache.
    const auto probes =
        context.measurer.interleave({{"pxd", "time", request, checksum}, {"pxd", "rollback", request, checksum}});
    const double frame = probes[0].best("medianFrameMs");
    const double both = (probes[1].best("snapshotMs") + probes[1].best("rewindMs")) / frame;
    rows.push_back({workload, figure(frame), figure(probes[1].best("snapshotMs")), figure(probes[1].best("rewindMs")),
                    ratio(both), figure(probes[1].best("hashMs"))});
    if (workload == "actors") context.report.atMost("a snapshot and a rewind against a frame of actors", both, 2);
  }
  printTable("Rollback", rows);
}

void measureGrowth(Context& context) {
  for (const char* workload : {"actors", "sleepers"}) {
    if (context.wantsWorkload(workload)) measureGrowthOf(context, workload);
  }
}

void measureReach(Context& context) {
  constexpr int rounds = 5000;
  std::vector<Row> rows{{"ns, with the frame after it", "100 of 1,100", "100 of 1,000,100", "1,000 of 1,001,000"}};
  for (const std::string by : {"trigger", "event"}) {
    const auto probe = [&](int reached, int others) {
      return Probe{
          "pxd",
          "reach",
          {{"by", by}, {"reached", to_string(reached)}, {"others", to_string(others)}, {"rounds", to_string(rounds)}},
          reached * rounds};
    };
    const auto probes = context.measurer.interleave({probe(100, 1000), probe(100, 1'000'000), probe(1000, 1'000'000)});
    rows.push_back({by, figure(probes[0].best("ns")), figure(probes[1].best("ns")), figure(probes[2].best("ns"))});
    context.report.atMost(by + " for 100 scripts: among 1,000,000 against 1,000",
                          probes[1].best("ns") / probes[0].best("ns"), 2);
  }
  printTable("Reaching some of the scripts that exist", rows);
}

void measureOwners(Context& context) {
  const auto probe = [](int scripts) { return Probe{"pxd", "owners", {{"instances", to_string(scripts)}}, 40'000}; };
  const auto probes = context.measurer.interleave({probe(1000), probe(1'000'000)});
  std::vector<Row> rows{{"ns, with the frame after it", "among 1,000", "among 1,000,000"}};
  for (const std::string action : {"send", "setTimeScale", "stopAll", "paused"}) {
    const std::string title = action == "paused" ? "a frame of a paused module" : action + " for one entity";
    rows.push_back({title, figure(probes[0].best(action)), figure(probes[1].best(action))});
    context.report.atMost(title + ": among 1,000,000 against 1,000", probes[1].best(action) / probes[0].best(action),
                          2);
  }
  printTable("Owners and pauses", rows);
}

void measureLargeProgram(Context& context) {
  constexpr std::array sizes{10'000, 100'000};
  std::vector<Probe> probes;
  for (const int lines : sizes) {
    const Probe lua{"lua", "large", {{"lines", to_string(lines)}}};
    const auto checksum = context.measurer.interleave({lua}, 1).front().checksum;
    probes.push_back({"pxd", lua.job, lua.request, checksum});
    probes.push_back(lua);
  }
  probes = context.measurer.interleave(std::move(probes));

  std::vector<Row> rows{{"lines", "Lua 5.4 compiles", "pxd compiles", "pxd loads", "pxd runs it once"}};
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const Probe& pxd = probes[2 * i];
    rows.push_back({count(sizes[i]), figure(probes[2 * i + 1].best("compileMs")), figure(pxd.best("compileMs")),
                    figure(pxd.best("loadMs")), figure(pxd.best("firstRunMs"))});
  }
  printTable("A large program, in ms", rows);

  const Probe& small = probes[0];
  const Probe& large = probes[2];
  const double lua = probes[3].best("compileMs");
  Report& report = context.report;
  report.atMost("100,000 lines: loading against Lua's compiling", large.best("loadMs") / lua, 1);
  report.atMost("100,000 lines: compiling against Lua's", large.best("compileMs") / lua, 5);
  report.atMost("100,000 against 10,000 lines: loading", large.best("loadMs") / small.best("loadMs"), 15);
  report.atMost("100,000 against 10,000 lines: compiling", large.best("compileMs") / small.best("compileMs"), 15);
}

void measureThreads(Context& context) {
  std::vector<Row> rows{{"workload", "one thread ms", "two threads ms", "throughput", "that of C++"}};
  for (const std::string workload : {"actors", "strings"}) {
    if (!context.wantsWorkload(workload)) continue;
    const auto probe = [&](const char* contender, const char* threads) {
      return Probe{
          contender, "threads", {{"workload", workload}, {"threads", threads}}, findWorkload(workload).checksum};
    };
    const auto probes =
        context.measurer.interleave({probe("pxd", "1"), probe("pxd", "2"), probe("cpp", "1"), probe("cpp", "2")});
    const auto gain = [&](std::size_t first) { return 2 * probes[first].best("ms") / probes[first + 1].best("ms"); };
    rows.push_back(
        {workload, figure(probes[0].best("ms")), figure(probes[1].best("ms")), ratio(gain(0)), ratio(gain(2))});
    context.report.atLeast(workload + ": throughput of two threads against one", gain(0), 1.8);
  }
  if (rows.size() > 1) printTable("A manager on each thread, sharing one module", rows);
}

} // namespace bench
