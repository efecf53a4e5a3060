// Reloading, restoring and inspecting take about ten times as long at ten times the size.

#include "sections.hpp"

#include <fmt/core.h>

namespace bench {

void measureStoredState(Context& context) {
  struct Case {
    const char* name;
    const char* work;
    int size;
    bool checksumIsSize; ///< Otherwise it is 1.
  };
  constexpr std::array cases{
      Case{"globals", "a reload that keeps so many globals", 5000, false},
      Case{"locals", "a reload that keeps so many local variables", 2000, false},
      Case{"programs", "a reload of so many running programs", 1000, true},
      Case{"modules", "a restore over so many patched modules", 300, true},
      Case{"instances", "pxd inspect, with so many instances", 20'000, true},
      Case{"stack", "pxd inspect, with a stack so deep", 10'000, false},
  };
  std::vector<Row> rows{{"", "size", "ms", "ms at ten times the size", "growth"}};
  for (const Case& each : cases) {
    const auto probe = [&](int size) {
      return Probe{
          "pxd", "stored", {{"case", each.name}, {"size", std::to_string(size)}}, each.checksumIsSize ? size : 1};
    };
    const auto probes = context.measurer.interleave({probe(each.size), probe(10 * each.size)});
    const double growth = probes[1].best("ms") / probes[0].best("ms");
    rows.push_back(
        {each.work, count(each.size), figure(probes[0].best("ms")), figure(probes[1].best("ms")), ratio(growth)});
    context.report.atMost(fmt::format("{}: ten times the size", each.work), growth, 15);
  }
  printTable("Stored state", rows);
}

} // namespace bench
