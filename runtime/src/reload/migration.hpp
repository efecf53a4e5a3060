#pragma once

// One reload's pass over the instances of its module. It moves each, and writes down what became of each activation.

#include "frame/lifecycle.hpp"
#include "host/bindings.hpp"
#include "reload/mover.hpp"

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
  Interpreter& interpreter;
  Mover& mover;
};

class Migration : private MigrationParts {
public:
  Migration(const MigrationParts& parts, Converter& converter, ReloadReport& report)
      : MigrationParts(parts), report_(report), converter_(converter) {}

  void move(Instance& instance, Position position);
  /// Completes the report.
  void finish();

private:
  Standing standingOf(const Instance& instance, std::size_t level) const;
  void record(const Instance& instance, const Level& level, const MovePlan& plan,
              const std::optional<std::string>& problem, bool inOpcode);
  void repeatUnanswerableCall(Instance& instance, Position position);

  ReloadReport& report_;
  Converter& converter_;
  std::set<std::string> notes_;
  std::vector<Activation> activations_;
  std::vector<Level> levels_;
  std::vector<const MovePlan*> plans_;
  std::map<std::pair<const MovePlan*, bool>, std::size_t> indexes_;
};

} // namespace pxd::detail
