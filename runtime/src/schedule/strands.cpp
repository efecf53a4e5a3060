#include "schedule/strands.hpp"

namespace pxd::detail {
namespace {

void append(auto& list, Strand& strand) {
  strand.previous = std::exchange(list.last, &strand);
  (strand.previous != nullptr ? strand.previous->next : list.first) = &strand;
}

void unlink(auto& list, const Strand& strand) {
  (strand.previous != nullptr ? strand.previous->next : list.first) = strand.next;
  (strand.next != nullptr ? strand.next->previous : list.last) = strand.previous;
}

} // namespace

Strand& Strands::attach(Instance& instance, Position position) {
  if (instance.hasStrand) return of(instance);
  Strand& strand = spare_ != nullptr ? *std::exchange(spare_, spare_->next) : pool_.emplace_back();
  strand = {.instance = &instance, .root = &strand, .position = position};
  byId_.emplace(instance.id, &strand);
  instance.hasStrand = true;
  return strand;
}

void Strands::detach(Strand& strand) {
  if (strand.parent != nullptr) {
    unlink(*strand.parent, strand);
    --branches_;
  } else if (strand.owner != nullptr) {
    unlink(*strand.owner, strand);
    forgetIfUnused(*strand.owner);
  }
  byId_.erase(strand.instance->id);
  strand.instance->hasStrand = strand.instance->isGuided = strand.instance->isBranch = false;
  strand.isQueued = false;
  strand.next = std::exchange(spare_, &strand);
}

void Strands::addBranch(Strand& parent, Strand& branch, std::uint32_t height, std::uint32_t depth, bool isInBottom) {
  branch.root = parent.root;
  branch.parent = &parent;
  branch.anchor = isInBottom ? parent.anchor : &branch;
  branch.height = height;
  branch.depth = depth;
  append(parent, branch);
  parent.instance->isGuided = branch.instance->isGuided = branch.instance->isBranch = true;
  ++branches_;
}

Holdings* Strands::findOwner(std::uint64_t entity) {
  const auto found = owners_.find(entity);
  return found != owners_.end() ? &found->second : nullptr;
}

Holdings& Strands::owner(std::uint64_t entity) {
  Holdings& holdings = owners_[entity];
  holdings.entity = entity;
  return holdings;
}

void Strands::giveTo(std::uint64_t entity, Strand& root) {
  root.owner = &owner(entity);
  append(*root.owner, root);
}

void Strands::forgetIfUnused(const Holdings& owner) {
  if (owner.first == nullptr && owner.scale == 1) owners_.erase(std::uint64_t{owner.entity});
}

void Strands::clear() {
  moduleClocks_.clear();
  if (pool_.empty() && owners_.empty()) return;
  byId_.clear();
  branches_ = 0;
  owners_.clear();
  pool_.clear();
  spare_ = nullptr;
}

void Strands::trim() {
  if (!byId_.empty()) return;
  byId_ = {};
  pool_ = {};
  spare_ = nullptr;
}

} // namespace pxd::detail
