#pragma once

// One reload's pass over the instances of its modules. It moves each, and writes down what became of each activation.

#include "host/bindings.hpp"
#include "reload/tree_move.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

/// What a migration works with.
struct MigrationParts {
  Heap& heap;
  const Limits& limits;
  const Stacks& stacks;
  Scheduler& scheduler;
  const Bindings& bindings;
  Lifecycle& lifecycle;
  Timing& timing;
  Mover& mover;
  TreeMove& trees;
};

class Migration : private MigrationParts {
public:
  /// By module.
  using Reports = std::unordered_map<std::string_view, ReloadReport*>;

  Migration(const MigrationParts& parts, Converter& converter, Reports reports)
      : MigrationParts(parts), reports_(std::move(reports)), converter_(converter) {}

  bool isFor(std::string_view module) const { return reports_.contains(module); }
  /// With its branches.
  void move(Instance& script, Position position);
  /// Completes the reports.
  void finish();

private:
  void record(const Instance& script, const Level& level, const MovePlan& plan,
              const std::optional<std::string>& problem, bool inOpcode);
  void repeatUnanswerableCall(Instance& instance, Position position);

  Reports reports_;
  Converter& converter_;
  std::map<ReloadReport*, std::set<std::string>> notes_;
  std::map<std::tuple<const MovePlan*, const Code*, std::uint32_t, bool>, std::size_t> indexes_;
};

} // namespace pxd::detail
