#include "interpret/lists.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {
namespace {

std::uint64_t innerBytesOf(Cell list) { return list.bits == 0 ? 0 : list.as<List>()->innerBytes; }

void appendCells(List& list, std::span<const Cell> cells, std::uint32_t stride) {
  std::copy(cells.begin(), cells.end(), list.items() + std::size_t{list.size} * stride);
  list.size += static_cast<std::uint32_t>(stride == 1 ? cells.size() : cells.size() / stride);
}

/// For a copy that the script has asked for, and so pays for.
void appendCopy(Turn& turn, List& list, Cell source, Type type) {
  const std::span<const Cell> cells = itemsOf(source, strideOf(type));
  appendCells(list, cells, strideOf(type));
  list.nesting = std::max(list.nesting, nestingOf(source, type));
  if (!type.element().isCounted()) return;
  for (const Cell item : cells) retain(item);
  turn.toll += type.element().isContainer() ? tolls::innerList * cells.size() : tolls::sharing(cells.size());
}

/// Moves the items of a list that nobody else holds into an empty one, which takes its place. When that happens depends
/// on the capacity, which a save does not keep, so it must be free. It pays for itself over the changes that follow.
void moveItems(Heap& heap, Cell& cell, Type type, List& list) {
  appendCells(list, itemsOf(cell, strideOf(type)), strideOf(type));
  list.innerBytes = innerBytesOf(cell);
  list.nesting = nestingOf(cell, type);
  if (List* old = std::exchange(cell, Cell::ofPointer(&list)).as<List>())
    heap.free(old, listBytes(std::size_t{old->capacity} * strideOf(type)));
}

} // namespace

void failIndex(Turn& turn, std::int32_t index, std::uint32_t size) {
  turn.fail(fmt::format("index {} is out of range for a list of {}", index, plural(size, "item")));
}

void failLimit(Turn& turn, Type type, std::uint64_t size, std::uint64_t weight, std::uint32_t nesting) {
  if (const auto problem = checkContainer(turn.limits, type, size, weight, nesting)) turn.fail(*problem);
}

List* beginList(Turn& turn, Type type, std::uint64_t size, std::uint64_t innerBytes, std::uint64_t capacity) {
  if (!isWithinLimits(turn, type, size, sizeof(List) + size * strideOf(type) * sizeof(Cell) + innerBytes, 0))
    return nullptr;
  List* list = allocateList(turn.heap, static_cast<std::uint32_t>(capacity), strideOf(type));
  if (list == nullptr) {
    turn.failOutOfMemory();
  } else {
    list->innerBytes = innerBytes;
  }
  return list;
}

List* moveToWritable(Turn& turn, Cell& cell, Type type, std::uint32_t more) {
  const std::uint64_t size = std::uint64_t{sizeOf(cell)} + more;
  const bool shared = cell.bits != 0 && cell.as<List>()->references > 1;
  if (shared) turn.chargeCopy(size * strideOf(type) * sizeof(Cell));
  const std::uint64_t roomy =
      std::clamp<std::uint64_t>(size + size / 2 + 4, size, std::max<std::uint64_t>(size, turn.limits.listLength));
  List* list = beginList(turn, type, size, innerBytesOf(cell), more == 0 ? size : roomy);
  if (list == nullptr) return nullptr;
  if (shared) {
    appendCopy(turn, *list, cell, type);
    release(turn, std::exchange(cell, Cell::ofPointer(list)), type);
  } else {
    moveItems(turn.heap, cell, type, *list);
  }
  return list;
}

void giveRoomBack(Heap& heap, Cell& cell, Type type) {
  const List& list = *cell.as<List>();
  if (list.capacity <= shortListCapacity || list.size >= list.capacity / 4) return;
  if (List* smaller = allocateList(heap, list.capacity / 2, strideOf(type))) moveItems(heap, cell, type, *smaller);
}

Cell newList(Turn& turn, Type type, std::span<const Cell> cells) {
  if (cells.empty()) return {};
  const Type element = type.element();
  const std::size_t size = cells.size() / element.width();
  Container inner{};
  for (const Cell item : cells) noteInner(inner, item, element);
  List* list =
      isWithinLimits(turn, type, 0, 0, inner.nesting) ? beginList(turn, type, size, inner.innerBytes, size) : nullptr;
  if (list == nullptr) {
    for (const Cell item : cells) release(turn, item, element);
    return {};
  }
  list->nesting = inner.nesting;
  appendCells(*list, cells, element.width());
  return Cell::ofPointer(list);
}

Cell joinLists(Turn& turn, Cell left, Cell right, Type type) {
  const std::uint64_t size = std::uint64_t{sizeOf(left)} + sizeOf(right);
  List* list = size == 0 ? nullptr : beginList(turn, type, size, innerBytesOf(left) + innerBytesOf(right), size);
  for (const Cell part : {left, right}) {
    if (list != nullptr) appendCopy(turn, *list, part, type);
    release(turn, part, type);
  }
  turn.chargeCopy(size * strideOf(type) * sizeof(Cell));
  return Cell::ofPointer(list);
}

bool listContains(Turn& turn, Cell list, const Cell* item, Type type) {
  turn.chargeBytes(weightOf(list, type));
  const Type element = type.element();
  const bool byBits = element.info().comparesByBits();
  if (!byBits) turn.toll += tolls::comparing(weightOf(list, type));
  const std::span<Cell> items = itemsOf(list);
  const bool found = byBits
                         ? std::any_of(items.begin(), items.end(), [&](Cell each) { return each.bits == item->bits; })
                         : anyInner(list, type, [&](const Cell* each, Type) { return equal(each, item, element); });
  release(turn, *item, element);
  release(turn, list, type);
  return found;
}

} // namespace pxd::detail
