#pragma once

// One reload's pass over the instances of its module. It moves each, and writes down what became of each activation.

#include "interpret/interpreter.hpp"
#include "reload/mover.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

class Migration {
public:
  Migration(const Stacks& stacks, Interpreter& interpreter, Mover& mover, const Image& newest, ReloadReport& report)
      : stacks_(stacks), interpreter_(interpreter), mover_(mover), newest_(newest), report_(report) {}

  void move(Instance& instance);

private:
  void record(const Instance& instance, const Level& level, const MovePlan& plan,
              const std::optional<std::string>& problem, bool inOpcode);

  const Stacks& stacks_;
  Interpreter& interpreter_;
  Mover& mover_;
  const Image& newest_;
  ReloadReport& report_;
  std::vector<Activation> activations_;
  std::vector<Level> levels_;
  std::vector<const MovePlan*> plans_;
  std::map<std::pair<const MovePlan*, bool>, std::size_t> indexes_;
};

} // namespace pxd::detail
