#pragma once

#include "measure.hpp"

namespace bench {

/// A figure that the project has set itself a bound for.
struct Target {
  enum class Bound : std::uint8_t { atLeast, atMost };

  std::string what;
  double measured = 0;
  Bound bound = Bound::atLeast;
  double limit = 0;
  std::string unit = "x";

  bool met() const { return bound == Bound::atLeast ? measured >= limit : measured <= limit; }
};

/// One workload in the chart.
struct Panel {
  struct Bar {
    std::string title;
    double ms = 0;
    bool ours = false;
  };

  std::string title;
  std::vector<Bar> bars;
};

/// What the sections have found. Their tables are printed as they come.
struct Report {
  std::vector<Target> targets;
  std::vector<Panel> panels;

  void atLeast(std::string what, double measured, double limit) {
    targets.push_back({std::move(what), measured, Target::Bound::atLeast, limit});
  }
  void atMost(std::string what, double measured, double limit, std::string unit = "x") {
    targets.push_back({std::move(what), measured, Target::Bound::atMost, limit, std::move(unit)});
  }
};

using Row = std::vector<std::string>;

/// The first row is the heading. The first column is set to the left, and the others to the right.
void printTable(std::string_view title, const std::vector<Row>& rows);
void printTargets(const std::vector<Target>& targets);

/// Three significant digits, or all that stand before the point.
std::string figure(double value);
std::string ratio(double value);
/// With commas between the thousands.
std::string count(int value);

/// The processor, the compiler and the peers' versions.
std::string describeMachine();

std::string toJson(const Options& options, const std::vector<Probe>& probes, const Report& report);
std::string toSvg(const Options& options, const std::vector<Panel>& panels);

} // namespace bench
