#pragma once

// Moving an activation rewrites its window in the layout of the edited routine, as a plan says. A reload moves all that
// it can at once. The rest run on in the old code, and the reference interpreter asks again after each crossing.

#include "code/stacks.hpp"
#include "interpret/surroundings.hpp"
#include "modules/library.hpp"
#include "reload/move_plan.hpp"

namespace pxd::detail {

/// One of the innermost activations of an instance, and its plan if it moves.
struct Level {
  Activation activation;
  const MovePlan* plan;

  const Code& code() const { return plan != nullptr ? *plan->code : *activation.code; }
  std::uint32_t pc() const { return plan != nullptr ? plan->pc : activation.pc; }
  std::uint32_t operands() const { return activation.code->image->verified.shape(activation.stack).depth; }
};

class Mover final : public OldCode {
public:
  Mover(Heap& heap, const Limits& limits, Library& library, const Stacks& stacks, Logger& log)
      : heap_(heap), limits_(limits), library_(library), stacks_(stacks), log_(log) {}

  /// It is good until the loaded code changes.
  const MovePlan& plan(const Code& old, std::uint32_t pc, Standing standing, const Image& newest);
  /// `levels` go from some activation to the innermost. Gives the reason if the stack cannot take them.
  std::optional<std::string> move(Instance& instance, std::span<const Level> levels);

  const Code& newestCallee(const CallSite& site) override;
  void catchUp(Instance& instance) override;
  void updateOutdated(Instance& instance) override;

private:
  const Image* newestVersionOf(const Image& image) const;

  Heap& heap_;
  const Limits& limits_;
  Library& library_;
  const Stacks& stacks_;
  Logger& log_;
  MovePlanner planner_;
  std::uint64_t plannedRevision_ = 0;
};

} // namespace pxd::detail
