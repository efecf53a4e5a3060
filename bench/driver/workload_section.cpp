#include "sections.hpp"
#include "workloads.hpp"

#include <fmt/core.h>

namespace bench {
namespace {

/// The best time of the given contenders. Empty unless all were measured, since the missing one might have won.
std::optional<double> fastest(const std::vector<Probe>& probes, std::initializer_list<std::string_view> names) {
  std::optional<double> best;
  for (const std::string_view name : names) {
    const auto probe = std::find_if(probes.begin(), probes.end(), [&](const Probe& p) { return p.contender == name; });
    if (probe == probes.end()) return std::nullopt;
    best = std::min(best.value_or(probe->best("ms")), probe->best("ms"));
  }
  return best;
}

/// The times that the targets and the chart speak of.
struct Times {
  explicit Times(const std::vector<Probe>& probes)
      : pxd(fastest(probes, {"pxd"})), native(fastest(probes, {"native"})), classic(fastest(probes, {"classic"})),
        lua(fastest(probes, {"lua", "lua-gen"})), luajitOff(fastest(probes, {"luajit-off"})),
        luajitBest(fastest(probes, {"luajit-off", "luajit", "luajit-ffi"})),
        angelscript(fastest(probes, {"angelscript"})), cpp(fastest(probes, {"cpp"})) {}

  std::optional<double> pxd, native, classic, lua, luajitOff, luajitBest, angelscript, cpp;
};

void judge(Report& report, const Workload& workload, const Times& times) {
  const auto speed = [&](std::string_view what, std::optional<double> ours, std::optional<double> peer, double limit) {
    if (ours && peer) report.atLeast(fmt::format("{}{}", workload.name, what), *peer / *ours, limit);
  };
  if (workload.name == "fib") {
    speed(": speed against Lua 5.4", times.pxd, times.lua, 2);
    speed(": speed against LuaJIT, compiler off", times.pxd, times.luajitOff, 1.5);
  } else if (workload.script == "data") {
    speed(": speed against Lua 5.4", times.pxd, times.lua, 3);
    speed(": speed against LuaJIT, compiler off", times.pxd, times.luajitOff, 1);
  } else if (workload.script != "lists") {
    speed(": speed against Lua 5.4", times.pxd, times.lua, workload.owned ? 3 : 4);
    speed(": speed against LuaJIT's best mode", times.pxd, times.luajitBest, 1.5);
  }
  speed(" in classic assembly: speed against Lua 5.4", times.classic, times.lua, 2);
  const bool hasMany = workload.instances > 1;
  speed(", native: speed against LuaJIT's best mode", times.native, times.luajitBest,
        hasMany                  ? 3
        : workload.name == "fib" ? 1.5
                                 : 1);
  if (hasMany && times.native && times.cpp)
    report.atMost(fmt::format("{}, native: time against C++ by hand", workload.name), *times.native / *times.cpp, 2);
}

Panel toPanel(std::string title, const Times& times) {
  Panel panel{std::move(title), {}};
  const auto add = [&](const char* name, std::optional<double> ms, bool ours = false) {
    if (ms) panel.bars.push_back({name, *ms, ours});
  };
  add("pxd, native", times.native, true);
  add("pxd, interpreter", times.pxd, true);
  add("LuaJIT, best mode", times.luajitBest);
  add("LuaJIT, compiler off", times.luajitOff);
  add("Lua 5.4", times.lua);
  add("AngelScript", times.angelscript);
  add("C++ by hand", times.cpp);
  return panel;
}

void compare(Context& context, const Workload& workload) {
  std::vector<Probe> timed;
  std::vector<Probe> weighed;
  for (const Contender& contender : contenders) {
    if (!context.wantsContender(contender.name) || (contender.name == "classic" && !workload.classic)) continue;
    if (contender.name == "angelscript" && (workload.owned || workload.script == "lists")) continue;
    const std::map<std::string, std::string> request{{"workload", std::string(workload.name)}};
    timed.push_back({std::string(contender.name), "time", request, workload.checksum});
    if (workload.steadyFrames > 0) weighed.push_back({std::string(contender.name), "memory", request});
  }
  if (timed.empty()) return;
  timed = context.measurer.interleave(std::move(timed));
  weighed = context.measurer.interleave(std::move(weighed), 1);

  const Times times(timed);
  std::vector<Row> rows{{"runtime", "ms", "time / pxd's", "bytes each", "frames", "median frame ms", "slowest"}};
  for (std::size_t i = 0; i < timed.size(); ++i) {
    const Probe& probe = timed[i];
    std::string bytes = "-";
    if (!weighed.empty()) {
      const double each = weighed[i].best("bytes") / workload.instances;
      bytes = fmt::format("{:.0f}", each);
      if (workload.name == "sleepers" && probe.contender == "pxd") {
        context.report.atMost("sleepers: a sleeping instance, all included", each, 128, " bytes");
      }
      if (workload.owned && probe.contender == "pxd")
        context.report.atMost("sentries: a script in a race of three", each, 512, " bytes");
    }
    rows.push_back({std::string(findContender(probe.contender).title), figure(probe.best("ms")),
                    times.pxd ? ratio(probe.best("ms") / *times.pxd) : "-", bytes,
                    fmt::format("{:.0f}", probe.best("frames")), figure(probe.best("medianFrameMs")),
                    figure(probe.best("slowestFrameMs"))});
  }

  const std::string title = fmt::format("{}: {} instance{}", workload.name, count(workload.instances * workload.waves),
                                        workload.instances == 1 ? "" : "s");
  printTable(fmt::format("{}, checksum {}", title, workload.checksum), rows);
  judge(context.report, workload, times);
  context.report.panels.push_back(toPanel(title, times));
}

} // namespace

void compareWorkloads(Context& context) {
  for (const Workload& workload : workloads) {
    if (context.wantsWorkload(workload.name)) compare(context, workload);
  }
}

} // namespace bench
