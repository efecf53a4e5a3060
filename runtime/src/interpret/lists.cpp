#include "interpret/lists.hpp"

#include "interpret/strings.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {
namespace {

std::uint64_t innerBytesOf(Cell list) { return list.bits == 0 ? 0 : list.as<List>()->innerBytes; }

/// An empty list with room for `capacity` items, if the limits allow `size` of them. Null after a fault.
List* beginList(Turn& turn, std::uint64_t size, std::uint64_t innerBytes, std::uint64_t capacity) {
  if (const auto problem = checkList(turn.limits, size, innerBytes)) {
    turn.fail(*problem);
    return nullptr;
  }
  List* list = allocateList(turn.heap, static_cast<std::uint32_t>(capacity));
  if (list == nullptr) {
    turn.failOutOfMemory();
  } else {
    list->innerBytes = innerBytes;
  }
  return list;
}

void appendShared(List& list, std::span<const Cell> items, Type element) {
  std::copy(items.begin(), items.end(), list.items() + list.size);
  list.size += static_cast<std::uint32_t>(items.size());
  if (!element.isCounted()) return;
  for (const Cell item : items) retain(item);
}

/// The same for a copy that the script has asked for, and so pays for.
void appendCopy(Turn& turn, List& list, std::span<const Cell> items, Type element) {
  appendShared(list, items, element);
  if (element.isCounted())
    turn.toll += element.isList() ? tolls::innerList * items.size() : tolls::sharing(items.size());
}

/// Moves the items of a list that nobody else holds into an empty one, which takes its place. When that happens depends
/// on the capacity, which a save does not keep, so it must be free. It pays for itself over the changes that follow.
void moveItems(Heap& heap, Cell& cell, List& list) {
  const std::span<const Cell> items = itemsOf(cell);
  std::copy(items.begin(), items.end(), list.items());
  list.size = static_cast<std::uint32_t>(items.size());
  if (List* old = std::exchange(cell, Cell::ofPointer(&list)).as<List>()) heap.free(old, listBytes(old->capacity));
}

/// Makes the list in `cell` one that nobody else holds, with room for `more` items. Null after a fault.
List* makeWritable(Turn& turn, Cell& cell, Type type, std::uint32_t more) {
  List* old = cell.as<List>();
  const std::uint64_t size = std::uint64_t{sizeOf(cell)} + more;
  const bool shared = old != nullptr && old->references > 1;
  if (old != nullptr && !shared && size <= old->capacity) return old;
  if (shared) turn.chargeCopy(size * sizeof(Cell));
  const std::uint64_t roomy =
      std::clamp<std::uint64_t>(size + size / 2 + 4, size, std::max<std::uint64_t>(size, turn.limits.listLength));
  List* list = beginList(turn, size, innerBytesOf(cell), more == 0 ? size : roomy);
  if (list == nullptr) return nullptr;
  if (shared) {
    appendCopy(turn, *list, itemsOf(cell), type.element());
    release(turn, std::exchange(cell, Cell::ofPointer(list)), type);
  } else {
    moveItems(turn.heap, cell, *list);
  }
  return list;
}

Cell combineValues(Turn& turn, Opcode opcode, Cell left, Cell right, Type type) {
  if (type.isList()) return joinLists(turn, left, right, type);
  if (type == Type::real) return Cell::ofFloat(computeFloat(opcode, left.asFloat(), right.asFloat()));
  if (type == Type::string) {
    const std::array cells{left, right};
    static constexpr std::array parts{TextPart{TextPart::owned, 0}, TextPart{TextPart::owned, 1}};
    return concatenate(turn, cells.data(), parts);
  }
  if (dividesInts(opcode) && right.bits == 0) {
    turn.fail("division by zero");
    return {};
  }
  return Cell::ofInt(computeInt(opcode, left.asInt(), right.asInt()));
}

} // namespace

void failIndex(Turn& turn, std::int32_t index, std::uint32_t size) {
  turn.fail(fmt::format("index {} is out of range for a list of {}", index, plural(size, "item")));
}

Cell newList(Turn& turn, Type type, std::span<const Cell> items) {
  if (items.empty()) return {};
  std::uint64_t innerBytes = 0;
  for (const Cell item : items) innerBytes += weightOf(item, type.element());
  List* list = beginList(turn, items.size(), innerBytes, items.size());
  if (list != nullptr) appendShared(*list, items, type.element());
  for (const Cell item : items) release(turn, item, type.element());
  return Cell::ofPointer(list);
}

Cell joinLists(Turn& turn, Cell left, Cell right, Type type) {
  const std::uint64_t size = std::uint64_t{sizeOf(left)} + sizeOf(right);
  List* list = size == 0 ? nullptr : beginList(turn, size, innerBytesOf(left) + innerBytesOf(right), size);
  for (const Cell part : {left, right}) {
    if (list != nullptr) appendCopy(turn, *list, itemsOf(part), type.element());
    release(turn, part, type);
  }
  turn.chargeCopy(size * sizeof(Cell));
  return Cell::ofPointer(list);
}

bool listContains(Turn& turn, Cell list, Cell item, Type type) {
  turn.chargeBytes(weightOf(list, type));
  const std::span<Cell> items = itemsOf(list);
  const Type element = type.element();
  const bool byBits = element.info().comparesByBits();
  if (!byBits) turn.toll += tolls::comparing(weightOf(list, type));
  const bool found =
      byBits ? std::any_of(items.begin(), items.end(), [&](Cell each) { return each.bits == item.bits; })
             : std::any_of(items.begin(), items.end(), [&](Cell each) { return equal(each, item, element); });
  release(turn, item, element);
  release(turn, list, type);
  return found;
}

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): `outer_` is read only below `depth_`
Place::Place(Turn& turn, Cell& variable, Type type, std::span<const Cell> indices)
    : turn_(turn), cell_(&variable), type_(type.element(static_cast<unsigned>(indices.size()))) {
  for (const Cell index : indices) {
    List* list = checkIndex(turn, *cell_, index.asInt()) ? makeWritable(turn, *cell_, type, 0) : nullptr;
    if (list == nullptr) {
      cell_ = nullptr;
      return;
    }
    outer_[depth_++] = list;
    cell_ = &list->items()[index.asInt()];
    type = type.element();
  }
}

/// Whether the variable as a whole may grow by so much.
bool Place::allows(std::uint64_t moreBytes) {
  if (depth_ == 0) return true;
  const auto problem = checkList(turn_.limits, outer_[0]->size, outer_[0]->innerBytes + moreBytes);
  if (problem) turn_.fail(*problem);
  return !problem;
}

void Place::reweigh(std::uint64_t before) {
  for (std::size_t level = 0; level < depth_; ++level) outer_[level]->innerBytes += weightOf(*cell_, type_) - before;
}

void Place::set(Cell value) {
  const std::uint64_t before = cell_ == nullptr ? 0 : weightOf(*cell_, type_);
  const std::uint64_t after = weightOf(value, type_);
  if (cell_ != nullptr && (after <= before || allows(after - before))) {
    std::swap(*cell_, value);
    reweigh(before);
  }
  turn_.payForRelease(release(turn_.heap, value, type_));
}

Cell Place::update(Opcode combine, Cell value) {
  if (cell_ == nullptr) {
    release(turn_, value, type_);
    return {};
  }
  const Cell combined = combineValues(turn_, combine, retain(*cell_, type_), value, type_);
  if (turn_.aborted) return combined;
  const Cell before = retain(*cell_, type_);
  set(combined);
  return before;
}

void Place::insert(std::optional<std::int32_t> index, Cell item) {
  const Type element = type_.element();
  const auto prepare = [&]() -> List* {
    const std::uint32_t size = sizeOf(*cell_);
    if (index && static_cast<std::uint32_t>(*index) > size) {
      failIndex(turn_, *index, size);
      return nullptr;
    }
    const std::uint64_t weight = weightOf(item, element);
    if (const auto problem = checkList(turn_.limits, std::uint64_t{size} + 1, innerBytesOf(*cell_) + weight)) {
      turn_.fail(*problem);
      return nullptr;
    }
    return allows(weight + (size == 0 ? listBytes(1) : sizeof(Cell))) ? makeWritable(turn_, *cell_, type_, 1) : nullptr;
  };
  List* list = cell_ == nullptr ? nullptr : prepare();
  if (list == nullptr) {
    release(turn_, item, element);
    return;
  }
  const std::uint64_t before = weightOf(*cell_, type_);
  Cell* end = list->items() + list->size++;
  Cell* at = index ? list->items() + *index : end;
  turn_.chargeBytes(static_cast<std::uint64_t>(end - at) * sizeof(Cell));
  std::copy_backward(at, end, end + 1);
  *at = item;
  list->innerBytes += weightOf(item, element);
  reweigh(before);
}

Cell Place::remove(std::optional<std::int32_t> index) {
  if (cell_ == nullptr) return {};
  if (!index && sizeOf(*cell_) == 0) {
    turn_.fail("cannot pop from an empty list");
    return {};
  }
  List* list = !index || checkIndex(turn_, *cell_, *index) ? makeWritable(turn_, *cell_, type_, 0) : nullptr;
  if (list == nullptr) return {};
  const std::uint64_t before = weightOf(*cell_, type_);
  Cell* last = list->items() + --list->size;
  Cell* at = index ? list->items() + *index : last;
  const Cell item = *at;
  turn_.chargeBytes(static_cast<std::uint64_t>(last - at) * sizeof(Cell));
  std::copy(at + 1, last + 1, at);
  list->innerBytes -= weightOf(item, type_.element());
  reweigh(before);
  // A list that has shrunk gives its room back, so that its weight stays near what it really takes.
  if (list->capacity > shortListCapacity && list->size < list->capacity / 4) {
    if (List* smaller = allocateList(turn_.heap, list->capacity / 2)) {
      smaller->innerBytes = list->innerBytes;
      moveItems(turn_.heap, *cell_, *smaller);
    }
  }
  return item;
}

} // namespace pxd::detail
