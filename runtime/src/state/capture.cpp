#include "state/capture.hpp"

#include "values/prices.hpp"

#include <pxd/detail/text.hpp>

namespace pxd::detail {
namespace {

/// Makes a second holder's copy of values, without changing what any script will be charged.
///
/// Changing a container that someone else holds costs a copy, and most copies have a price. So only strings, short flat
/// lists and small flat structs are simply shared. Others are cloned, and the clones share with each other just as the
/// originals do.
class Cloner {
public:
  explicit Cloner(Heap& heap) : heap_(heap) {}

  bool failed() const { return failed_; }

  Cell copy(Cell value, Type type) {
    return !type.isContainer() || value.bits == 0 || isFreeToCopy(value, type) ? retain(value, type)
                                                                               : clone(value, type);
  }

private:
  static bool isFreeToCopy(Cell value, Type type) {
    if (type.isList()) return tolls::isFreeToCopy(type, sizeOf(value));
    return type.kind() == TypeKind::structure && value.as<Record>()->shape->counted.empty() &&
           tolls::copying(recordBytes(sizeOf(value))) == 0 && recordBytes(sizeOf(value)) <= freeBytes;
  }

  Cell clone(Cell original, Type type) {
    const bool isShared = original.as<Counted>()->references > 1;
    if (const auto known = isShared ? clones_.find(original.bits) : clones_.end(); known != clones_.end())
      return retain(known->second);
    const Cell made = Cell::ofPointer(failed_ ? nullptr : duplicateBlock(heap_, original, type));
    failed_ = made.bits == 0;
    if (failed_) return {};
    if (!type.isList() || type.element().isCounted())
      forEachInner(made, type, [&](Cell* inner, Type innerType) { *inner = copy(*inner, innerType); });
    if (isShared) clones_.emplace(original.bits, made);
    return made;
  }

  Heap& heap_;
  NumberMap<Cell> clones_;
  bool failed_ = false;
};

} // namespace

void Capture::clear() {
  for (const Held& each : held) release(*heap, each.value, each.type);
  filled = false;
  held.clear();
  globals.clear();
  records.clear();
  stacks.clear();
  cells.clear();
  tasks.clear();
}

Position Capture::positionOf(std::uint64_t id) const {
  return static_cast<Position>(
      std::partition_point(records.begin(), records.end(), [&](const Record& each) { return each.instance.id < id; }) -
      records.begin());
}

void Capture::takeInstance(const LiveState& live, Instance& instance) {
  const auto index = static_cast<std::uint32_t>(records.size());
  const Cell* base = instance.stackBase();
  records.emplace_back(instance, static_cast<std::size_t>(instance.window - base));
  if (instance.hasStrand) tasks.add(live.strands.of(instance), index, [&](std::uint64_t id) { return positionOf(id); });
  if (instance.spilled) {
    const std::size_t capacity = instance.stackCapacity();
    // A stack that was once deep may be nearly empty now.
    const std::size_t size =
        capacity <= 64 ? capacity : records.back().window + live.stacks.innermost(instance).code->windowCells;
    stacks.push_back({cells.size(), size, capacity});
    cells.insert(cells.end(), base, base + size);
  }
  live.stacks.forEachCounted(instance, [&](const Cell& cell, Type type) {
    held.push_back(
        {cell, &cell == &instance.key ? Held::inKey : static_cast<std::uint64_t>(&cell - base), index, type});
  });
}

Result<> Capture::take(const LiveState& live) {
  clear();
  counters = live.counters;
  time = live.scheduler.now();
  modules = live.library.modules();
  backlog.assign(live.scheduler.backlog().begin(), live.scheduler.backlog().end());
  for (const LoadedModule& module : modules) {
    module.forEachVersion([&](const Image& image) {
      for (const std::shared_ptr<GlobalSlot>& slot : image.globals) {
        if (slot->type.isCounted()) held.push_back({slot->cells[0], globals.size(), Held::inGlobal, slot->type});
        globals.emplace_back(slot.get(), slot->cells);
      }
    });
  }
  records.reserve(live.store.liveCount());
  tasks.begin(live.strands);
  live.store.forEachLive([&](Instance& instance, Position /*position*/) { takeInstance(live, instance); });

  Cloner cloner(*heap);
  for (Held& each : held) each.value = cloner.copy(each.value, each.type);
  filled = !cloner.failed();
  if (filled) return {};
  clear();
  return plainError(heap->explainFailure());
}

/// All that can fail comes first, and then the live state changes.
Result<> Capture::apply(const LiveState& live, bool keep) {
  bool hasRoom = live.store.reserve(records.size());
  newStacks_.clear();
  for (auto stack = stacks.begin(); hasRoom && stack != stacks.end(); ++stack) {
    void* memory = heap->allocate(stack->capacity * sizeof(Cell));
    hasRoom = memory != nullptr;
    if (hasRoom) newStacks_.push_back(static_cast<Cell*>(memory));
  }
  values_.clear();
  Cloner cloner(*heap);
  for (auto each = held.begin(); hasRoom && each != held.end(); ++each)
    values_.push_back(keep ? cloner.copy(each->value, each->type) : each->value);

  if (hasRoom && !cloner.failed()) {
    install(live, newStacks_, values_);
    if (!keep) held.clear();
    return {};
  }
  Error error = plainError(heap->explainFailure());
  for (std::size_t i = 0; i < values_.size(); ++i) release(*heap, values_[i], held[i].type);
  for (std::size_t i = 0; i < newStacks_.size(); ++i) heap->free(newStacks_[i], stacks[i].capacity * sizeof(Cell));
  return error;
}

void Capture::install(const LiveState& live, std::span<Cell* const> newStacks, std::span<const Cell> values) {
  live.store.forEachLive([&](Instance& instance, Position /*position*/) { live.stacks.takeApart(*heap, instance); });
  live.store.clear();
  if (!live.strands.empty()) live.mailboxes.clear();
  live.strands.clear();
  for (const LoadedModule& module : modules) module.setClosing(false);
  if (live.library.modules() != modules) live.library.assign(modules);
  live.counters = counters;
  live.scheduler.clear(time);
  live.scheduler.backlog().assign(backlog.begin(), backlog.end());

  for (const auto& [slot, value] : globals) {
    if (!slot->type.isCounted()) slot->cells = value;
  }
  std::size_t next = 0;
  // The counted values of the globals come first, and then those of each instance in turn.
  for (; next < held.size() && held[next].instance == Held::inGlobal; ++next)
    globals[static_cast<std::size_t>(held[next].cell)].first->assign({values[next]});

  std::size_t spilled = 0;
  for (Position position = 0; position < records.size(); ++position) {
    Instance& instance = *live.store.append() = records[position].instance;
    if (instance.spilled) {
      const Stack& stack = stacks[spilled];
      Cell* base = newStacks[spilled++];
      std::copy_n(cells.data() + stack.first, stack.size, base);
      instance.cells[0] = Cell::ofPointer(base);
      instance.cells[1] = Cell::ofPointer(base + stack.capacity);
    }
    instance.window = instance.stackBase() + records[position].window;
    for (; next < held.size() && held[next].instance == position; ++next)
      (held[next].cell == Held::inKey ? instance.key : instance.stackBase()[held[next].cell]) = values[next];
    instance.hasStrand = instance.isGuided = false;
    if (!instance.isBranch) live.scheduler.enter(instance, position);
  }
  tasks.install(live.store, live.scheduler, live.strands, live.mailboxes, live.timing, live.library.hasBudgets());
}

} // namespace pxd::detail
