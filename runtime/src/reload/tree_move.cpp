#include "reload/tree_move.hpp"

#include "code/sharing.hpp"

#include <unordered_set>

namespace pxd::detail {
namespace {

/// The plans of the activations further in have been made.
Standing standingOf(const TreeMove::Member& member, std::size_t level) {
  const Instance& instance = *member.instance;
  const Activation& activation = member.levels[level].activation;
  if (level + 1 < member.levels.size()) {
    const MovePlan* callee = member.plans[level + 1];
    return callee == nullptr || callee->code != nullptr ? Standing::calling : Standing::callingOld;
  }
  if (level == 0 && instance.opcodes == 0 && activation.pc == activation.code->routine->start)
    return Standing::unstarted;
  if (instance.state == InstanceState::latent) return Standing::awaiting;
  return instance.wasPreempted() ? Standing::preempted : Standing::afterCrossing;
}

} // namespace

void TreeMove::plan(Member& member, const std::function<bool(const Image&)>& isMeant) {
  interpreter_.makeExact(*member.instance);
  stacks_.listActivations(*member.instance, activations_);
  member.levels.clear();
  for (const Activation& activation : activations_) member.levels.push_back({activation, nullptr});
  member.plans.assign(member.levels.size(), nullptr);
  for (std::size_t i = member.levels.size(); i-- > 0;) {
    const Activation& activation = member.levels[i].activation;
    const Image& image = *activation.code->image;
    if (!image.retired || !isMeant(image)) continue;
    member.plans[i] = &mover_.plan(*activation.code, activation.pc, standingOf(member, i));
    if (i == 0 && member.instance->isBranch) {
      sharers_[{member.strand->anchor->parent, member.strand->anchor->height}].push_back(count_ - 1);
      continue;
    }
    if (member.plans[i]->code != nullptr) member.levels[i].plan = member.plans[i];
    const auto sharers = sharers_.find({member.strand, heightOf(*member.instance, activation)});
    if (sharers != sharers_.end()) planTogether(member, i, sharers->second);
  }
}

bool TreeMove::staysInItsRegion(const MovePlan& parent, const MovePlan& branch) {
  const VerifiedModule& module = parent.code->image->verified;
  const Region* group = &module.region(module.region(branch.code->regionAt(branch.pc).nearestBody).parent);
  const Region* around = &parent.code->regionAt(parent.pc);
  while (around->depth > group->depth) around = &module.region(around->parent);
  return around == group;
}

void TreeMove::planTogether(Member& home, std::size_t level, std::span<const std::size_t> sharers) {
  std::unordered_map<const Strand*, const MovePlan*> plans{{home.strand, home.plans[level]}};
  for (const std::size_t each : sharers) plans[members_[each].strand] = members_[each].plans[0];
  const auto fitsParent = [&](std::size_t each) {
    return staysInItsRegion(*plans[members_[each].strand->parent], *members_[each].plans[0]);
  };
  if (std::any_of(plans.begin(), plans.end(), [](const auto& each) { return each.second->code == nullptr; }) ||
      !std::all_of(sharers.begin(), sharers.end(), fitsParent)) {
    const auto holdBack = [&](const MovePlan*& plan) { plan = plan->code != nullptr ? &heldBack_ : plan; };
    holdBack(home.plans[level]);
    for (const std::size_t each : sharers) holdBack(members_[each].plans[0]);
    home.levels[level].plan = nullptr;
    return;
  }
  // Each branch knows where its own variables come from, and those lie at the home too.
  MovePlan& joint = sharedPlans_.emplace_back(*home.plans[level]);
  std::unordered_set<std::uint32_t> filled;
  for (const MovePlan::Source& source : joint.sources) filled.insert(source.cell);
  for (const std::size_t each : sharers) {
    const MovePlan& whole = *members_[each].plans[0];
    MovePlan& operands =
        sharedPlans_.emplace_back(MovePlan{.code = whole.code, .pc = whole.pc, .operands = whole.operands});
    for (const MovePlan::Source& source : whole.sources) {
      if (source.cell >= whole.code->stackBase) {
        operands.sources.push_back(source);
      } else if (filled.insert(source.cell).second) {
        joint.sources.push_back(source);
      }
    }
    members_[each].levels[0].plan = &operands;
  }
  home.levels[level].plan = &joint;
}

/// Its windows have other heights now, and its listeners other cells.
void TreeMove::relink(const Member& member, const Mover::Move& move) {
  Strand& strand = *member.strand;
  const auto heightIn = [&](const std::vector<std::size_t>& windows, std::size_t level) {
    return static_cast<std::uint32_t>(windows[level]) + (member.levels[level].code().isProgram ? 0 : 1);
  };
  std::size_t level = 0;
  for (Strand* branch = strand.first; branch != nullptr; branch = branch->next) {
    while (heightIn(move.oldWindows, level) < branch->height) ++level;
    branch->height = heightIn(move.newWindows, level);
  }
  if (strand.parent == nullptr) return;
  strand.shared = &member.levels[0].code();
  member.instance->program = strand.root->instance->program;
}

std::optional<std::string> TreeMove::move(Instance& script, Converter& converter,
                                          const std::function<bool(const Image&)>& isMeant) {
  count_ = 0;
  sharers_.clear();
  sharedPlans_.clear();
  const auto add = [&](Instance& instance, Strand* strand) {
    Member& member = count_ < members_.size() ? members_[count_] : members_.emplace_back();
    ++count_;
    member.instance = &instance;
    member.strand = strand;
    plan(member, isMeant);
  };
  script.hasStrand ? forEachStrand(strands_.of(script), [&](Strand& strand) { add(*strand.instance, &strand); })
                   : add(script, nullptr);

  std::optional<std::string> problem;
  moves_.clear();
  for (std::size_t i = 0; i < count_ && !problem; ++i)
    problem = mover_.prepare(moves_.emplace_back(Mover::Move{members_[i].instance, members_[i].levels}), converter);
  for (Mover::Move& move : moves_) problem ? mover_.abandon(move) : mover_.commit(move);
  for (std::size_t i = 0; i < count_; ++i) {
    mover_.updateOutdated(*members_[i].instance);
    if (!problem && script.hasStrand) relink(members_[i], moves_[i]);
  }
  for (const Member& member : members()) {
    if (member.strand != nullptr) mailboxes_.refresh(*member.strand);
  }
  return problem;
}

} // namespace pxd::detail
