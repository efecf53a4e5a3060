#include "code/stacks.hpp"

#include "support/name_map.hpp"
#include "support/short_name.hpp"

#include <pxd/detail/locations.hpp>

#include <fmt/core.h>

namespace pxd::detail {

std::uint64_t releaseCells(Heap& heap, const Activation& activation) {
  std::uint64_t toll = 0;
  if (activation.code->countedCells) {
    forEachCell(activation, [&](Cell cell, Type type) {
      if (cell.bits != 0) toll += release(heap, cell, type);
    });
  }
  return toll;
}

std::optional<std::string> growStack(Heap& heap, const Limits& limits, Instance& instance, std::size_t cells) {
  const std::size_t capacity = instance.stackCapacity();
  if (cells <= capacity) return std::nullopt;
  const std::uint64_t most = limits.instanceMemory / sizeof(Cell);
  if (cells > most) {
    return fmt::format(
        "the stack would take more than the instanceMemory limit of {} bytes; is there a recursion that never ends?",
        limits.instanceMemory);
  }
  const auto grown =
      static_cast<std::size_t>(std::min<std::uint64_t>(std::max(cells, instance.spilled ? capacity * 2 : 0), most));
  auto* stack = static_cast<Cell*>(heap.allocate(grown * sizeof(Cell)));
  if (stack == nullptr) return heap.explainFailure();
  std::copy_n(instance.stackBase(), capacity, stack);
  instance.window = stack + (instance.window - instance.stackBase());
  freeStack(heap, instance);
  instance.spilled = true;
  instance.cells[0] = Cell::ofPointer(stack);
  instance.cells[1] = Cell::ofPointer(stack + grown);
  return std::nullopt;
}

std::uint32_t offsetOf(const Activation& activation, bool inOpcode) {
  return inOpcode || activation.pc == activation.code->routine->end ? activation.code->opcodeBefore(activation.pc)
                                                                    : activation.pc;
}

StackFrame describeActivation(const Activation& activation, bool inOpcode, std::size_t longestName) {
  const Code& code = *activation.code;
  const std::uint32_t offset = offsetOf(activation, inOpcode);
  const observe::Location location = observe::locationOf(code.image->module(), offset);
  return {shortName(code.routine->name, longestName), offset, shortName(location.file, longestName), location.line};
}

void Stacks::remember(const std::shared_ptr<Image>& image) {
  lastOp_ = nullptr;
  hasSeenRegions_ = hasSeenRegions_ || !image->verified.proof().regionAt.empty();
  if (image->ops.empty()) return;
  // Dead images may have had their ops where this one's are. The others are swept out, but among many images only
  // each time that their number has doubled.
  images_.erase(images_.lower_bound(image->ops.data()), images_.lower_bound(image->ops.data() + image->ops.size()));
  constexpr std::size_t few = 64;
  if (images_.size() < few || images_.size() > 2 * sizeAfterSweep_) {
    std::erase_if(images_, [](const auto& entry) { return entry.second.expired(); });
    sizeAfterSweep_ = images_.size();
  }
  images_[image->ops.data()] = image;
}

bool Stacks::isInRegion(const Instance& instance) const {
  if (!hasSeenRegions_) return false;
  Activation activation = innermost(instance);
  while (activation.code->regionAt(activation.pc).kind == Region::none) {
    if (!moveToCaller(activation)) return false;
  }
  return true;
}

void Stacks::lookUp(const Op* op) const {
  lastPoint_ = std::prev(images_.upper_bound(op))->second.lock()->locate(op);
  lastOp_ = op;
}

void Stacks::listActivations(const Instance& instance, std::vector<Activation>& activations) const {
  activations.clear();
  Activation activation = innermost(instance);
  do {
    activations.push_back(activation);
  } while (moveToCaller(activation));
  std::reverse(activations.begin(), activations.end());
}

bool Stacks::takesMoreThan(Instance& instance, std::uint64_t bytes, std::uint64_t& toll) const {
  const std::uint64_t stack = heightOf(instance) * sizeof(Cell);
  toll += tolls::auditing(cellsOf(instance));
  std::uint64_t total = stack;
  forEachCounted(instance, [&](Cell cell, Type type) { total += weightOf(cell, type); });
  if (total <= bytes) return false;
  // A list or a long string that is passed down a recursion must count once.
  constexpr std::uint64_t slowerWithTable = 4;
  toll += slowerWithTable * tolls::auditing(cellsOf(instance));
  NumberMap<bool> counted;
  total = stack;
  forEachCounted(instance, [&](Cell cell, Type type) {
    if (cell.bits == 0) return;
    if (mayBeMerged(cell, type) || cell.as<Counted>()->references == 1 || counted.emplace(cell.bits, true).second)
      total += weightOf(cell, type);
  });
  return total > bytes;
}

} // namespace pxd::detail
