#include "reload/migration.hpp"

namespace pxd::detail {

/// The plans of the activations further in have been made.
Standing Migration::standingOf(const Instance& instance, std::size_t level) const {
  const Activation& activation = activations_[level];
  if (level + 1 < activations_.size())
    return plans_[level + 1] == nullptr || plans_[level + 1]->code != nullptr ? Standing::calling
                                                                              : Standing::callingOld;
  if (activations_.size() == 1 && instance.opcodes == 0 && activation.pc == activation.code->routine->start)
    return Standing::unstarted;
  if (instance.state == InstanceState::latent) return Standing::awaiting;
  return instance.wasPreempted() ? Standing::preempted : Standing::afterCrossing;
}

void Migration::move(Instance& instance, Position position) {
  interpreter.makeExact(instance);
  stacks.listActivations(instance, activations_);
  plans_.assign(activations_.size(), nullptr);
  for (std::size_t i = activations_.size(); i-- > 0;) {
    if (activations_[i].code->image->retired)
      plans_[i] = &mover.plan(*activations_[i].code, activations_[i].pc, standingOf(instance, i));
  }
  levels_.clear();
  for (std::size_t i = 0; i < activations_.size(); ++i)
    levels_.push_back({activations_[i], plans_[i] != nullptr && plans_[i]->code != nullptr ? plans_[i] : nullptr});
  const std::uint32_t program = instance.program;
  const std::optional<std::string> problem = mover.move(instance, levels_, converter_);
  notes_.merge(converter_.takeNotes());
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    if (plans_[i] != nullptr)
      record(instance, levels_[i], *plans_[i], problem,
             i + 1 < levels_.size() || !(instance.wasPreempted() || instance.opcodes == 0));
  }
  mover.updateOutdated(instance);
  // Parked instances are filed under their program, which may have been renamed.
  if (instance.program != program && instance.state == InstanceState::parked) scheduler.enter(instance, position);
  if (instance.state == InstanceState::latent && instance.code->image->retired)
    repeatUnanswerableCall(instance, position);
}

/// A save's old code may wait for a latent function that the engine has dropped, or whose result has another type now.
/// No answer can reach it. So it is put back before its call, where it faults as any call of that extern does.
void Migration::repeatUnanswerableCall(Instance& instance, Position position) {
  const Code& code = *instance.code;
  const Module& module = code.image->module();
  const std::uint32_t offset = code.opcodeBefore(instance.pc);
  const Instruction call = offset != instance.pc ? decode(&module.code[offset]) : Instruction{};
  if (call.opcode != Opcode::callHost || offset + encodedSize(call) != instance.pc) return;
  const Extern& callee = module.externs[call.operand];
  if (!callee.latent || bindings.canAnswer(callee, module.types)) return;
  Cell* arguments = instance.window + code.stackBase + code.image->verified.shape(code.stackAt(offset)).depth -
                    widthOf(callee.parameters);
  if (callee.result != Type::none) release(heap, *arguments, callee.result);
  std::fill_n(arguments, widthOf(callee.parameters), Cell{});
  instance.standAt(code, offset);
  lifecycle.wake(instance, position, "because the engine cannot answer its call");
  instance.markPreempted();
}

void Migration::finish() { report_.doubts.insert(report_.doubts.end(), notes_.begin(), notes_.end()); }

void Migration::record(const Instance& instance, const Level& level, const MovePlan& plan,
                       const std::optional<std::string>& problem, bool inOpcode) {
  const bool moved = level.plan != nullptr && !problem;
  std::vector<ReloadedPlace>& groups = moved ? report_.moved : report_.stayed;
  const auto [entry, added] = indexes_.try_emplace({&plan, moved}, groups.size());
  if (added) {
    ReloadedPlace& group = groups.emplace_back();
    group.from = describeActivation(level.activation, inOpcode);
    if (moved) group.to = describeActivation({plan.code, plan.pc, nullptr, {}}, inOpcode);
    group.reason = moved || plan.code == nullptr ? plan.reason : *problem;
    if (moved) group.lost = plan.lost;
  }
  std::vector<InstanceHandle>& instances = groups[entry->second].instances;
  if (instances.empty() || instances.back().id != instance.id) instances.push_back({instance.id});
}

} // namespace pxd::detail
