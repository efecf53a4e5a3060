#include "state/task_state.hpp"

#include "code/sharing.hpp"

namespace pxd::detail {

void TaskState::clear() {
  branches.clear();
  notes.clear();
  listening.clear();
  owners.clear();
  modules.clear();
}

void TaskState::begin(Strands& strands) {
  clear();
  modules = strands.moduleClocks();
  for (const auto& [entity, owner] : strands.owners()) {
    if (owner.scale != 1 || !owner.clocks.empty()) owners.push_back({entity, owner.scale, owner.clocks});
  }
  std::sort(owners.begin(), owners.end(),
            [](const OwnerClocks& a, const OwnerClocks& b) { return a.entity < b.entity; });
}

std::optional<TaskState::Note> TaskState::noteOf(const Strand& strand, Position position) {
  const Note note{position, strand.owner != nullptr ? strand.owner->entity : 0,
                  strand.instance->state == InstanceState::sleeping ? strand.due : 0, strand.debt,
                  strand.debt > 0 ? strand.debtFrame : 0};
  return note.owner != 0 || note.due != 0 || note.debt != 0 ? std::optional(note) : std::nullopt;
}

void TaskState::add(const Strand& strand, Position position, const std::function<Position(std::uint64_t)>& positionOf) {
  if (strand.parent != nullptr)
    branches.push_back({position, positionOf(strand.parent->instance->id), strand.height, strand.depth, strand.shared});
  if (const std::optional<Note> note = noteOf(strand, position)) notes.push_back(*note);
  if (strand.listener != nullptr) listening.push_back(position);
}

void TaskState::install(const InstanceStore& store, Scheduler& scheduler, Strands& strands, Mailboxes& mailboxes,
                        Timing& timing, bool hasBudgets) const {
  const auto strandAt = [&](Position position) -> Strand& { return strands.attach(store[position], position); };
  strands.moduleClocks() = modules;
  for (const OwnerClocks& each : owners) {
    Holdings& owner = strands.owner(each.entity);
    owner.scale = each.scale;
    owner.clocks = each.clocks;
  }
  for (const Branch& each : branches) {
    Strand& parent = strandAt(each.parent);
    Strand& branch = strandAt(each.position);
    branch.shared = each.shared;
    strands.addBranch(parent, branch, each.height, each.depth, isBottom(parent, each.height));
    scheduler.enter(*branch.instance, each.position);
  }
  for (const Note& note : notes) {
    Strand& strand = strandAt(note.position);
    strand.due = note.due;
    strand.debt = note.debt;
    strand.debtFrame = note.debtFrame;
    if (note.due != 0 || note.debt != 0) strand.instance->isGuided = true;
    if (note.owner != 0) strands.giveTo(note.owner, strand);
  }
  for (const Position position : listening) mailboxes.refresh(strandAt(position));
  if (owners.empty() && !hasBudgets && !timing.hasExceptions()) return;
  store.forEachLive([&](Instance& instance, Position position) {
    if (!instance.isBranch) timing.review(instance, position);
  });
}

} // namespace pxd::detail
