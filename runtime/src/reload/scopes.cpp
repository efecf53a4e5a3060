#include "reload/scopes.hpp"

#include <algorithm>
#include <bit>

namespace pxd::detail {

Scopes::Scopes(const Code& code) {
  const Routine& routine = *code.routine;
  for (std::uint32_t i = 0; i < code.parameterCount; ++i) {
    const Parameter& parameter = routine.parameters[i];
    if (!parameter.name.empty()) names_.push_back({parameter.name, i + 1, parameter.type, 0, UINT32_MAX});
  }
  parameters_ = names_.size();
  names_.insert(names_.end(), routine.locals.begin(), routine.locals.end());

  const std::size_t leaves = std::bit_ceil(std::max<std::size_t>(names_.size(), 1));
  tree_.resize(2 * leaves);
  for (const LocalName& name : names_) {
    tree_[leaves + bySlot_.size()] = {name.start, name.end};
    bySlot_.push_back(&name);
  }
  for (std::size_t node = leaves - 1; node > 0; --node) {
    const Range left = tree_[2 * node];
    const Range right = tree_[2 * node + 1];
    tree_[node] = {std::min(left.start, right.start), std::max(left.end, right.end)};
  }
  std::stable_sort(bySlot_.begin(), bySlot_.end(), [](const LocalName* a, const LocalName* b) {
    return std::pair(a->slot, a->start) < std::pair(b->slot, b->start);
  });
}

void Scopes::collect(std::size_t node, std::uint32_t offset, std::vector<const LocalName*>& found) const {
  if (offset < tree_[node].start || offset >= tree_[node].end) return;
  if (const std::size_t leaves = tree_.size() / 2; node >= leaves) {
    found.push_back(&names_[node - leaves]);
    return;
  }
  collect(2 * node, offset, found);
  collect(2 * node + 1, offset, found);
}

std::vector<const LocalName*> Scopes::at(std::uint32_t offset) const {
  std::vector<const LocalName*> found;
  collect(1, offset, found);
  return found;
}

const LocalName* Scopes::find(std::uint32_t slot, std::uint32_t offset) const {
  const auto after = std::partition_point(bySlot_.begin(), bySlot_.end(), [&](const LocalName* name) {
    return std::pair(name->slot, name->start) <= std::pair(slot, offset);
  });
  const LocalName* name = after == bySlot_.begin() ? nullptr : *std::prev(after);
  return name != nullptr && name->slot == slot && offset < name->end ? name : nullptr;
}

} // namespace pxd::detail
