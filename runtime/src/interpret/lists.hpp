#pragma once

// The work of the list opcodes, for both interpreters. A function that faults gives zero, and changes no list.

#include "host/turn.hpp"

#include <pxd/opcodes.hpp>

namespace pxd::detail {

/// A list with no more room than this keeps it when it shrinks.
inline constexpr std::uint32_t shortListCapacity = 64;

PXD_COLD void failIndex(Turn& turn, std::int32_t index, std::uint32_t size);

inline bool checkIndex(Turn& turn, Cell list, std::int32_t index) {
  if (static_cast<std::uint32_t>(index) < sizeOf(list)) return true;
  failIndex(turn, index, sizeOf(list));
  return false;
}

PXD_COLD void failLimit(Turn& turn, Type type, std::uint64_t size, std::uint64_t weight, std::uint32_t nesting);

/// Whether there may be such a container. If not, the turn faults.
inline bool isWithinLimits(Turn& turn, Type type, std::uint64_t size, std::uint64_t weight, std::uint32_t nesting) {
  if (size <= turn.limits.listLength && weight <= turn.limits.instanceMemory && nesting <= maxNesting) [[likely]]
    return true;
  failLimit(turn, type, size, weight, nesting);
  return !turn.aborted;
}

/// An empty list with room for `capacity` items, if the limits allow `size` of them. Null after a fault.
List* beginList(Turn& turn, Type type, std::uint64_t size, std::uint64_t innerBytes, std::uint64_t capacity);

/// These take over the references that their operands hold.
Cell newList(Turn& turn, Type type, std::span<const Cell> cells);
Cell joinLists(Turn& turn, Cell left, Cell right, Type type);
bool listContains(Turn& turn, Cell list, const Cell* item, Type type);

/// For items that take one cell.
inline Cell takeItem(Turn& turn, Cell list, std::int32_t index, Type type) {
  const Cell item = checkIndex(turn, list, index) ? retain(list.as<List>()->items()[index], type.element()) : Cell{};
  release(turn, list, type);
  return item;
}

/// Makes the list in `cell` one that nobody else holds, with room for `more` items. Null after a fault.
List* moveToWritable(Turn& turn, Cell& cell, Type type, std::uint32_t more);
inline List* makeWritable(Turn& turn, Cell& cell, Type type, std::uint32_t more) {
  List* list = cell.as<List>();
  const bool isReady = list != nullptr && list->references == 1 && more <= list->capacity - list->size;
  return isReady ? list : moveToWritable(turn, cell, type, more);
}
/// For a list that has shrunk and that nobody else holds, so that its weight stays near what it really takes.
void giveRoomBack(Heap& heap, Cell& cell, Type type);

} // namespace pxd::detail
