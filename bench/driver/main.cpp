#include "sections.hpp"
#include "workloads.hpp"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <filesystem>
#include <fstream>

namespace bench {
namespace {

template <class Table> CLI::IsMember isNameIn(const Table& table) {
  std::vector<std::string> names;
  names.reserve(table.size());
  for (const auto& row : table) names.emplace_back(row.name);
  return CLI::IsMember(names);
}

void writeFile(const std::string& path, const std::string& text) {
  if (!(std::ofstream(path) << text << std::flush)) throw std::runtime_error("cannot write " + path);
  fmt::print("Wrote {}\n", path);
}

int runBenchmark(int argc, char** argv) {
  (void)std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ); // A pipe, too, gets each table as it is ready.
  const auto folder = std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
  std::string json = folder / "bench.json";
  std::string svg = folder / "bench.svg";
  Options options;
  bool quick = false;

  CLI::App app("Measures pxd beside its peers, and compares the figures with the project's targets.", "pxd-bench");
  const auto addList = [&](const char* name, std::vector<std::string>& list, const char* help, const auto& table) {
    app.add_option(name, list, help)->delimiter(',')->check(isNameIn(table));
  };
  addList("-s,--sections", options.sections, "All unless told; with -w, -r or -q, only workloads", sections);
  addList("-w,--workloads", options.workloads, "All unless told", workloads);
  addList("-r,--runtimes", options.contenders, "For the workloads section; all unless told", contenders);
  app.add_flag("-q,--quick", quick, "Leave the peers out");
  app.add_option("-n,--runs", options.runs, "Keep the best of so many")
      ->check(CLI::Range(1, 1000))
      ->capture_default_str();
  app.add_flag("--cpu-time", options.cpuTime, "Count only time on a processor, for a busy machine");
  app.add_option("--json", json, "Where to write every figure")->capture_default_str();
  app.add_option("--svg", svg, "Where to write the chart")->capture_default_str();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (quick && options.contenders.empty()) options.contenders = {"pxd", "native", "classic"};
  if (options.sections.empty() && !(options.workloads.empty() && options.contenders.empty())) {
    options.sections = {"workloads"};
  }

  fmt::print("{}\nBest of {}, in {} time.\n", describeMachine(), options.runs, options.cpuTime ? "processor" : "real");
  Context context{options};
  for (const Section& section : sections) {
    if (context.wantsSection(section.name)) section.run(context);
  }
  if (context.measurer.history().empty()) throw std::runtime_error("these options leave nothing to measure");

  printTargets(context.report.targets);
  fmt::print("\n");
  writeFile(json, toJson(options, context.measurer.history(), context.report));
  if (!context.report.panels.empty()) writeFile(svg, toSvg(options, context.report.panels));
  return 0;
}

} // namespace
} // namespace bench

int main(int argc, char** argv) {
  try {
    return bench::runBenchmark(argc, argv);
  } catch (const std::exception& error) {
    (void)std::fprintf(stderr, "pxd-bench: error: %s\n", error.what());
    return 1;
  }
}
