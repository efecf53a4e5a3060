#include "report.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <fstream>
#include <thread>

namespace bench {

void printTable(std::string_view title, const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths.at(i) = std::max(widths.at(i), row[i].size());
  }
  fmt::print("\n{}\n", title);
  for (const Row& row : rows) {
    fmt::print("  {:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i < row.size(); ++i) fmt::print("  {:>{}}", row[i], widths[i]);
    fmt::print("\n");
  }
}

void printTargets(const std::vector<Target>& targets) {
  if (targets.empty()) return;
  std::vector<Row> rows{{"what", "target", "measured", "result"}};
  for (const Target& target : targets) {
    const char* bound = target.bound == Target::Bound::atLeast ? "at least" : "at most";
    rows.push_back({target.what, fmt::format("{} {:g}{}", bound, target.limit, target.unit),
                    figure(target.measured) + target.unit, target.met() ? "met" : "MISSED"});
  }
  const auto met = std::count_if(targets.begin(), targets.end(), [](const Target& target) { return target.met(); });
  printTable(fmt::format("Targets: {} of {} met", met, targets.size()), rows);
}

std::string figure(double value) {
  return fmt::format("{:.{}f}", value, value >= 100 ? 0 : value >= 10 ? 1 : value >= 1 ? 2 : 3);
}

std::string ratio(double value) { return figure(value) + "x"; }

std::string count(int value) {
  std::string digits = std::to_string(value);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string describeMachine() {
  std::string processor = "unknown processor";
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) processor = line.substr(colon + 2);
  }
  return fmt::format("{}, {} cores; {}; {}", processor, std::thread::hardware_concurrency(), PXD_BENCH_BUILD,
                     PXD_BENCH_PEERS);
}

std::string toJson(const Options& options, const std::vector<Probe>& probes, const Report& report) {
  using Json = nlohmann::ordered_json;
  Json root{{"machine", describeMachine()},
            {"clock", options.cpuTime ? "cpu" : "real"},
            {"targets", Json::array()},
            {"measurements", Json::array()}};
  for (const Target& target : report.targets) {
    root["targets"].push_back({{"what", target.what},
                               {target.bound == Target::Bound::atLeast ? "atLeast" : "atMost", target.limit},
                               {"measured", target.measured},
                               {"met", target.met()}});
  }
  for (const Probe& probe : probes) {
    Json entry{{"runtime", probe.contender}, {"job", probe.job}, {"request", probe.request}};
    // As text, because many readers of JSON round a number to 53 bits.
    if (probe.checksum) entry["checksum"] = std::to_string(*probe.checksum);
    for (const auto& figure : probe.figures) entry["best"][figure.first] = probe.best(figure.first);
    entry["runs"] = probe.figures;
    root["measurements"].push_back(std::move(entry));
  }
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace bench
