#pragma once

// A value lies in a cell of 64 bits, with no tag. A string or a list is a cell that points to a block on the heap.
// Copying it copies only the cell, and adds one to the block's count of references; the block is freed when that
// reaches zero. Nothing can point back at what holds it, so there are no cycles, and no collector.
//
// To retain a cell is to take one more reference, and to release it is to give one up. Both do nothing to a plain
// value.

#include "memory/heap.hpp"
#include "support/name_map.hpp"

#include <pxd/detail/cell.hpp>

#include <optional>
#include <span>

namespace pxd::detail {

inline std::size_t stringBytes(std::size_t size) { return sizeof(Counted) + size + 1; }
/// A longer string has room after it for its hash, which is then worked out only once.
inline constexpr std::size_t longestUnhashedString = 496;
inline std::size_t stringRoom(std::size_t size) {
  return stringBytes(size) + (size > longestUnhashedString ? sizeof(std::uint64_t) : 0);
}
inline std::size_t listBytes(std::size_t capacity) { return sizeof(List) + capacity * sizeof(Cell); }

inline std::span<Cell> itemsOf(Cell list) {
  return list.bits == 0 ? std::span<Cell>() : std::span(list.as<List>()->items(), list.as<List>()->size);
}

inline Cell retain(Cell counted) {
  if (counted.bits != 0) ++counted.as<Counted>()->references;
  return counted;
}
inline Cell retain(Cell cell, Type type) { return type.isCounted() ? retain(cell) : cell; }

PXD_INLINE void releaseString(Heap& heap, Cell string) {
  auto* counted = string.as<Counted>();
  if (counted != nullptr && --counted->references == 0) heap.free(counted, stringRoom(counted->size));
}

/// These two give the toll for the lists that they free.
std::uint64_t destroy(Heap& heap, Cell counted, Type type);

inline std::uint64_t release(Heap& heap, Cell cell, Type type) {
  return type.isCounted() && cell.bits != 0 && --cell.as<Counted>()->references == 0 ? destroy(heap, cell, type) : 0;
}

/// A string of `size` bytes, which must not be 0, for the caller to fill. Null if there is no memory.
PXD_INLINE Counted* allocateString(Heap& heap, std::uint32_t size) {
  void* memory = heap.allocate(stringRoom(size));
  if (memory == nullptr) return nullptr;
  static_cast<char*>(memory)[sizeof(Counted) + size] = '\0';
  if (size > longestUnhashedString)
    std::memset(static_cast<char*>(memory) + stringBytes(size), 0, sizeof(std::uint64_t));
  return new (memory) Counted{1, size};
}
inline char* bytesOf(Counted* string) { return reinterpret_cast<char*>(string + 1); }

/// What `NameHash` gives for the string's text. The first is only for one that has room to keep it.
std::uint64_t keptHashOf(Cell string);
PXD_INLINE std::uint64_t hashOf(Cell string) {
  return sizeOf(string) > longestUnhashedString ? keptHashOf(string) : NameHash()(textOf(string));
}

/// Empty if there is no memory.
std::optional<Cell> makeString(Heap& heap, std::string_view text);
std::optional<Cell> makeConstant(Heap& heap, const Constant& constant);
/// A list with no items yet. Null if there is no memory.
List* allocateList(Heap& heap, std::uint32_t capacity);

/// What the value would take if none of its parts were shared. It is the same on every platform, and it bounds
/// the work of comparing, printing or saving the value.
inline std::uint64_t weightOf(Cell cell, Type type) {
  if (!type.isCounted() || sizeOf(cell) == 0) return 0;
  return type.isList() ? listBytes(sizeOf(cell)) + cell.as<List>()->innerBytes : stringBytes(sizeOf(cell));
}

/// Equal strings up to this size may be merged, as a save does. So nothing that a script can observe may depend on
/// whether two of them are one.
inline constexpr std::uint32_t longestMergedString = 32;
inline bool mayBeMerged(Cell cell, Type type) { return type == Type::string && sizeOf(cell) <= longestMergedString; }

/// The message for a string or list that is over a limit, or nothing.
std::optional<std::string> checkString(const Limits& limits, std::uint64_t size);
std::optional<std::string> checkList(const Limits& limits, std::uint64_t size, std::uint64_t innerBytes);

} // namespace pxd::detail
