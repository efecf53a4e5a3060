#include "reload/migration.hpp"

namespace pxd::detail {

void Migration::move(Instance& script, Position position) {
  const std::uint32_t program = script.program;
  const std::optional<std::string> problem =
      trees.move(script, converter_, [&](const Image& image) { return isFor(image.moduleName); });
  std::set<std::string> notes = converter_.takeNotes();
  for (const TreeMove::Member& member : trees.members()) {
    Instance& instance = *member.instance;
    for (std::size_t i = 0; i < member.levels.size(); ++i) {
      if (member.plans[i] == nullptr) continue;
      record(script, member.levels[i], *member.plans[i], problem,
             i + 1 < member.levels.size() || !(instance.wasPreempted() || instance.opcodes == 0));
      if (!notes.empty())
        notes_[reports_.at(member.levels[i].activation.code->image->moduleName)].merge(std::exchange(notes, {}));
    }
    const Position own = member.strand != nullptr ? member.strand->position : position;
    // Parked instances are filed under their program, which may have been renamed.
    if (instance.program != program && instance.state == InstanceState::parked) scheduler.enter(instance, own);
    if (instance.state == InstanceState::latent && instance.code->image->retired) repeatUnanswerableCall(instance, own);
  }
  if (timing.budgetOf(script) != 0) timing.review(script, position);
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

void Migration::finish() {
  for (const auto& [report, notes] : notes_) report->doubts.insert(report->doubts.end(), notes.begin(), notes.end());
}

void Migration::record(const Instance& script, const Level& level, const MovePlan& plan,
                       const std::optional<std::string>& problem, bool inOpcode) {
  const bool moved = level.plan != nullptr && !problem;
  ReloadReport& report = *reports_.at(level.activation.code->image->moduleName);
  std::vector<ReloadedPlace>& groups = moved ? report.moved : report.stayed;
  const auto [entry, added] =
      indexes_.try_emplace({&plan, level.activation.code, level.activation.pc, moved}, groups.size());
  if (added) {
    ReloadedPlace& group = groups.emplace_back();
    group.from = describeActivation(level.activation, inOpcode);
    if (moved) group.to = describeActivation({plan.code, plan.pc, nullptr, {}}, inOpcode);
    group.reason = moved || plan.code == nullptr ? plan.reason : *problem;
    if (moved) group.lost = plan.lost;
  }
  std::vector<InstanceHandle>& instances = groups[entry->second].instances;
  if (instances.empty() || instances.back().id != script.id) instances.push_back({script.id});
}

} // namespace pxd::detail
