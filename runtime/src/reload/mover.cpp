#include "reload/mover.hpp"

namespace pxd::detail {

namespace {

/// Writes a level's variables and operands in their new layout. The old cells give up their references.
void relay(Heap& heap, const Level& level, const Cell* old, Cell* window) {
  const Code& from = *level.activation.code;
  std::copy_n(old + from.stackBase, level.operands(), window + level.code().stackBase);
  if (level.plan == nullptr) {
    std::copy_n(old, from.stackBase, window);
    return;
  }
  for (const MovePlan::Source& source : level.plan->sources)
    window[source.cell] = retain(source.oldCell ? old[*source.oldCell] : source.firstValue, source.type);
  const std::vector<Variable>& variables = from.proof->variables;
  for (std::size_t i = 0; i < variables.size(); ++i) release(heap, old[from.cellOf(i)], variables[i].type);
}

} // namespace

const Image* Mover::newestVersionOf(const Image& image) const {
  const LoadedModule* module = image.retired ? library_.findModule(image.moduleName) : nullptr;
  return module != nullptr ? module->image.get() : nullptr;
}

const MovePlan& Mover::plan(const Code& old, std::uint32_t pc, Standing standing, const Image& newest) {
  if (std::exchange(plannedRevision_, library_.revision()) != library_.revision()) planner_.forget();
  return planner_.plan(old, pc, standing, newest);
}

std::optional<std::string> Mover::move(Instance& instance, std::span<const Level> levels) {
  const Cell* oldStart = levels.front().activation.window;
  const auto start = static_cast<std::size_t>(oldStart - instance.stackBase());
  std::vector<std::size_t> oldWindows;
  std::size_t size = 0;
  std::size_t capacity = 0;
  for (const Level& level : levels) {
    oldWindows.push_back(start + static_cast<std::size_t>(level.activation.window - oldStart));
    capacity = std::max(capacity, size + level.code().windowCells);
    size += level.code().stackBase + level.operands();
  }
  if (auto problem = growStack(heap_, limits_, instance, start + capacity)) return problem;

  Cell* base = instance.stackBase();
  std::vector<Cell> cells(size);
  std::size_t window = 0;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Level& level = levels[i];
    const Code& code = level.code();
    relay(heap_, level, base + oldWindows[i], cells.data() + window);
    if (!code.isProgram) {
      cells[window + code.parameterCount] = i == 0
                                                ? base[start + level.activation.code->parameterCount]
                                                : Cell::ofPointer(&levels[i - 1].code().callBefore(levels[i - 1].pc()));
    }
    instance.window = base + start + window;
    window += code.stackBase + level.operands();
  }
  std::copy(cells.begin(), cells.end(), base + start);
  instance.standAt(levels.back().code(), levels.back().pc());
  return std::nullopt;
}

const Code& Mover::newestCallee(const CallSite& site) {
  const Image* newest = newestVersionOf(*site.callee->image);
  const Code* callee = newest != nullptr ? findCounterpart(*site.callee, *newest) : nullptr;
  return callee != nullptr && sameSignature(*callee->routine, *site.callee->routine) ? *callee : *site.callee;
}

void Mover::catchUp(Instance& instance) {
  const Image* newest = newestVersionOf(*instance.code->image);
  if (newest == nullptr) return;
  const MovePlan& planned = plan(*instance.code, instance.pc, Standing::afterCrossing, *newest);
  const std::array levels{Level{stacks_.innermost(instance), &planned}};
  if (planned.code == nullptr || move(instance, levels)) return;
  updateOutdated(instance);
  if (log_.wants(LogLevel::info))
    log_.note(LogLevel::info, instance, "reload",
              "moved to " + toString(describeActivation(stacks_.innermost(instance), true)));
}

void Mover::updateOutdated(Instance& instance) {
  Activation activation = stacks_.innermost(instance);
  while (!activation.code->image->retired && moveToCaller(activation)) {
  }
  instance.outdated = activation.code->image->retired;
  library_.noteCodeLeft();
}

} // namespace pxd::detail
