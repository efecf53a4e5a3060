#pragma once

#include "report.hpp"

#include <algorithm>

namespace bench {

/// What a section works with. It measures, prints its table, and adds its targets to the report.
struct Context {
  const Options& options;
  Measurer measurer{options};
  Report report = {};

  bool wantsContender(std::string_view name) const { return chosen(options.contenders, name); }
  bool wantsWorkload(std::string_view name) const { return chosen(options.workloads, name); }
  bool wantsSection(std::string_view name) const { return chosen(options.sections, name); }

private:
  /// An empty list chooses everything.
  static bool chosen(const std::vector<std::string>& names, std::string_view name) {
    return names.empty() || std::find(names.begin(), names.end(), name) != names.end();
  }
};

void compareWorkloads(Context& context);
void measureIdleFrames(Context& context);
void measureGrowth(Context& context);
void measureReach(Context& context);
void measureOwners(Context& context);
void measureLargeProgram(Context& context);
void measureThreads(Context& context);
void measureRollback(Context& context);
void measureStoredState(Context& context);
void measureEditing(Context& context);
void measureDebugger(Context& context);
void measureWorstCases(Context& context);
void measureGame(Context& context);
void measureNativeCode(Context& context);

struct Section {
  std::string_view name;
  void (*run)(Context& context);
};

inline constexpr std::array sections{
    Section{"workloads", compareWorkloads}, Section{"idle", measureIdleFrames},    Section{"growth", measureGrowth},
    Section{"reach", measureReach},         Section{"large", measureLargeProgram}, Section{"threads", measureThreads},
    Section{"stored", measureStoredState},  Section{"rollback", measureRollback},  Section{"editing", measureEditing},
    Section{"debugger", measureDebugger},   Section{"owners", measureOwners},      Section{"game", measureGame},
    Section{"native", measureNativeCode},   Section{"worst", measureWorstCases},
};

} // namespace bench
