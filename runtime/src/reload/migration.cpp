#include "reload/migration.hpp"

namespace pxd::detail {

namespace {

/// A caller's stack after the call has been compared, but not how much of it is the result.
bool fitsCallee(const MovePlan& plan, const Activation& activation, bool isInnermost) {
  if (isInnermost) return true;
  const CallSite* site = plan.code->findCallBefore(plan.pc);
  return site != nullptr && site->callee->routine->result.erased() ==
                                activation.code->callBefore(activation.pc).callee->routine->result.erased();
}

} // namespace

void Migration::move(Instance& instance) {
  interpreter_.makeExact(instance);
  stacks_.listActivations(instance, activations_);
  levels_.clear();
  plans_.clear();
  for (const Activation& activation : activations_) {
    const bool isInnermost = &activation == &activations_.back();
    const bool isUnstarted =
        activations_.size() == 1 && instance.opcodes == 0 && activation.pc == activation.code->routine->start;
    const Standing standing = isUnstarted                              ? Standing::unstarted
                              : isInnermost && instance.wasPreempted() ? Standing::preempted
                                                                       : Standing::afterCrossing;
    const MovePlan* plan = plans_.emplace_back(activation.code->image == &newest_
                                                   ? nullptr
                                                   : &mover_.plan(*activation.code, activation.pc, standing, newest_));
    levels_.push_back(
        {activation,
         plan != nullptr && plan->code != nullptr && fitsCallee(*plan, activation, isInnermost) ? plan : nullptr});
  }
  const std::optional<std::string> problem = mover_.move(instance, levels_);
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    if (plans_[i] != nullptr)
      record(instance, levels_[i], *plans_[i], problem,
             i + 1 < levels_.size() || !(instance.wasPreempted() || instance.opcodes == 0));
  }
  mover_.updateOutdated(instance);
}

void Migration::record(const Instance& instance, const Level& level, const MovePlan& plan,
                       const std::optional<std::string>& problem, bool inOpcode) {
  const bool moved = level.plan != nullptr && !problem;
  std::vector<ReloadedPlace>& groups = moved ? report_.moved : report_.stayed;
  const auto [entry, added] = indexes_.try_emplace({&plan, moved}, groups.size());
  if (added) {
    ReloadedPlace& group = groups.emplace_back();
    group.from = describeActivation(level.activation, inOpcode);
    if (moved) group.to = describeActivation({plan.code, plan.pc, nullptr, {}}, inOpcode);
    group.reason = moved || plan.code == nullptr
                       ? plan.reason
                       : problem.value_or("the function that it is calling has another result now");
  }
  std::vector<InstanceHandle>& instances = groups[entry->second].instances;
  if (instances.empty() || instances.back().id != instance.id) instances.push_back({instance.id});
}

} // namespace pxd::detail
