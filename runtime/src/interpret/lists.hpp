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

/// These take over the references that their operands hold.
Cell newList(Turn& turn, Type type, std::span<const Cell> items);
Cell joinLists(Turn& turn, Cell left, Cell right, Type type);
bool listContains(Turn& turn, Cell list, Cell item, Type type);

inline Cell takeItem(Turn& turn, Cell list, std::int32_t index, Type type) {
  const Cell item = checkIndex(turn, list, index) ? retain(list.as<List>()->items()[index], type.element()) : Cell{};
  release(turn, list, type);
  return item;
}

/// A variable, or an item inside one, that is about to change. A list is a value, so each list on the way to it is
/// copied first if anyone else holds it. Methods take over the references that their operands hold.
class Place {
public:
  Place(Turn& turn, Cell& variable, Type type, std::span<const Cell> indices);

  void set(Cell value);
  /// Gives what the place held before.
  Cell update(Opcode combine, Cell value);
  /// Without an index, these work at the list's end.
  void insert(std::optional<std::int32_t> index, Cell item);
  Cell remove(std::optional<std::int32_t> index);

private:
  bool allows(std::uint64_t moreBytes);
  void reweigh(std::uint64_t before);

  Turn& turn_;
  Cell* cell_; ///< Null after a fault.
  Type type_;
  std::array<List*, Type::maxDepth> outer_; ///< The lists on the way, outermost first.
  std::size_t depth_ = 0;
};

} // namespace pxd::detail
