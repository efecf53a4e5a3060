#include "interpret/frames.hpp"

#include "machine.hpp"

#include <fmt/core.h>

namespace pxd::detail {

void releaseCells(Heap& heap, const Activation& activation) {
  if (!activation.code->countedCells) return;
  forEachCell(activation, [&](Cell cell, Type type) { release(heap, cell, type); });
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
  instance.frame = stack + (instance.frame - instance.stackBase());
  freeStack(heap, instance);
  instance.spilled = true;
  instance.cells[0] = Cell::ofPointer(stack);
  instance.cells[1] = Cell::ofPointer(stack + grown);
  return std::nullopt;
}

bool growForCall(Turn& turn, const CallSite& site, const Code& code) {
  Instance& instance = *turn.instance;
  const std::size_t cells =
      static_cast<std::size_t>(instance.frame - instance.stackBase()) + site.frameOffset + code.frameCells;
  const std::optional<std::string> problem = growStack(turn.heap, turn.machine.limits, instance, cells);
  if (!problem) return true;
  const Routine& callee = *code.routine;
  Cell* arguments = instance.frame + site.frameOffset;
  for (std::size_t i = 0; i < callee.parameters.size(); ++i)
    release(turn.heap, arguments[i], callee.parameters[i].type);
  if (callee.result != Type::none) arguments[0] = {};
  turn.fail(*problem);
  return false;
}

} // namespace pxd::detail
