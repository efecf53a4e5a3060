#pragma once

// A value lies in a cell of 64 bits, with no tag. A vector takes one for each part. A string or a container is a cell
// that points to a block on the heap. The containers are lists, structs, maps and function values. Copying it copies
// only the cell, and adds one to the block's count of references; the block is freed when that reaches zero. Nothing
// can point back at what holds it, so there are no cycles, and no collector.
//
// To retain a cell is to take one more reference, and to release it is to give one up. Both do nothing to a plain
// value.

#include "memory/heap.hpp"
#include "support/name_map.hpp"
#include "values/shapes.hpp"

#include <pxd/detail/cell.hpp>
#include <pxd/type_table.hpp>

#include <optional>
#include <span>

namespace pxd::detail {

/// Room for any one value.
using Cells = std::array<Cell, widestValue>;

/// A struct or a function value. Its `size` cells follow it. The first of a function value points to its `Callee`.
struct alignas(Cell) Record : Container {
  const Shape* shape;

  Cell* cells() { return reinterpret_cast<Cell*>(this + 1); }
};

/// `size` counts its keys. maps.hpp says what follows it.
struct alignas(Cell) Map : Container {
  const Shape* shape;
  std::uint32_t used;   ///< Entries, with those that have been removed.
  std::uint16_t stride; ///< The cells of one entry.
  std::uint16_t
      latest; ///< A guess at the entry that is wanted next, from 0. It may be wrong, and nobody can observe it.

  Cell* entries() { return reinterpret_cast<Cell*>(this + 1); }
};

/// How deep the values of a type that holds itself may be. Work on a value goes as deep into the C++ stack.
inline constexpr std::uint32_t maxNesting = 512;

inline std::size_t stringBytes(std::size_t size) { return sizeof(Counted) + size + 1; }
/// A longer string has room after it for its hash, which is then worked out only once.
inline constexpr std::size_t longestUnhashedString = 496;
inline std::size_t stringRoom(std::size_t size) {
  return stringBytes(size) + (size > longestUnhashedString ? sizeof(std::uint64_t) : 0);
}
inline std::size_t listBytes(std::size_t cells) { return sizeof(List) + cells * sizeof(Cell); }
inline std::size_t recordBytes(std::size_t cells) { return sizeof(Record) + cells * sizeof(Cell); }
inline std::size_t mapBytes(std::size_t capacity, std::size_t stride) {
  return sizeof(Map) + capacity * (stride * sizeof(Cell) + 2 * sizeof(std::uint32_t));
}
/// The cells of one item of a list type.
constexpr std::uint32_t strideOf(Type list) { return list.id() < 256 ? 1 : list.element().width(); }

/// The cells of a list whose items take `stride` each.
inline std::span<Cell> itemsOf(Cell list, std::size_t stride = 1) {
  return list.bits == 0 ? std::span<Cell>() : std::span(list.as<List>()->items(), list.as<List>()->size * stride);
}

/// Calls `visit(entry)` for each entry of a map, in order. Its key is `entry[1]`, and its value begins at `entry[2]`.
template <class Visit> void forEachEntry(Cell map, Visit visit) {
  if (map.bits == 0) return;
  Map& block = *map.as<Map>();
  for (Cell* entry = block.entries(); entry != block.entries() + std::size_t{block.used} * block.stride;
       entry += block.stride) {
    if (entry->bits != 0) visit(entry);
  }
}

/// Calls `visit(cells, type)` for each value that lies directly in a container, until that gives true. But for a
/// list's, the types have no entries.
template <class Visit> bool anyInner(Cell container, Type type, Visit visit) {
  if (container.bits == 0) return false;
  const auto anyPart = [&](const Shape& shape, Cell* cells) {
    return std::any_of(shape.parts.begin(), shape.parts.end(),
                       [&](Shape::Part part) { return visit(cells + part.cell, part.type); });
  };
  if (type.isList()) {
    const std::span<Cell> cells = itemsOf(container, strideOf(type));
    for (std::size_t at = 0; at < cells.size(); at += strideOf(type)) {
      if (visit(&cells[at], type.element())) return true;
    }
    return false;
  }
  if (type.kind() != TypeKind::map) return anyPart(*container.as<Record>()->shape, container.as<Record>()->cells());
  Map& map = *container.as<Map>();
  for (std::size_t at = 0; at < std::size_t{map.used} * map.stride; at += map.stride) {
    if (map.entries()[at].bits != 0 && anyPart(*map.shape, map.entries() + at)) return true;
  }
  return false;
}
/// The same for all of them.
template <class Visit> void forEachInner(Cell container, Type type, Visit visit) {
  anyInner(container, type, [&](Cell* cells, Type inner) {
    visit(cells, inner);
    return false;
  });
}

inline Cell retain(Cell counted) {
  if (counted.bits != 0) ++counted.as<Counted>()->references;
  return counted;
}
inline Cell retain(Cell cell, Type type) { return type.isCounted() ? retain(cell) : cell; }

/// Written so that compilers make no call to memcpy of it.
PXD_INLINE void copyCells(const Cell* from, std::uint32_t width, Cell* to) {
  if (width > 0) to[0] = from[0];
  if (width > 1) to[1] = from[1];
  if (width > 2) to[2] = from[2];
}
/// Copies one value, with a reference of its own.
inline void share(const Cell* from, Type type, Cell* to) {
  copyCells(from, type.width(), to);
  if (type.isCounted()) retain(*to);
}

PXD_INLINE void releaseString(Heap& heap, Cell string) {
  auto* counted = string.as<Counted>();
  if (counted != nullptr && --counted->references == 0) heap.free(counted, stringRoom(counted->size));
}

/// These two give the toll for the containers that they free.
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
List* allocateList(Heap& heap, std::uint32_t capacity, std::uint32_t stride = 1);
/// A second block with the same cells, for which the caller must still take references. Null if there is no memory.
Container* duplicateBlock(Heap& heap, Cell container, Type type);

/// What the value would take if none of its parts were shared. It is the same on every platform, and it bounds
/// the work of comparing, printing or saving the value.
inline std::uint64_t weightOf(Cell cell, Type type) {
  if (!type.isCounted() || sizeOf(cell) == 0) return 0;
  const std::uint64_t size = sizeOf(cell);
  if (type == Type::string) return stringBytes(sizeOf(cell));
  const std::uint64_t ownBytes = type.isList()                  ? sizeof(List) + size * strideOf(type) * sizeof(Cell)
                                 : type.kind() == TypeKind::map ? mapBytes(sizeOf(cell), cell.as<Map>()->stride)
                                                                : recordBytes(sizeOf(cell));
  return ownBytes + cell.as<Container>()->innerBytes;
}
static_assert(sizeof(List) == 24 && sizeof(Record) == 32 && sizeof(Map) == 40,
              "weights must not depend on the platform");

inline std::uint32_t nestingOf(Cell cell, Type type) {
  return type.needsTable() && cell.bits != 0 ? cell.as<Container>()->nesting : 0;
}
/// The least nesting of a container, whatever it holds.
inline std::uint32_t ownNestingOf(Cell container, Type type) {
  return !type.isList() && type.kind() != TypeKind::map && container.as<Record>()->shape->isUnbounded ? 1 : 0;
}
/// Counts a value that has been put into the container.
inline void noteInner(Container& container, Cell value, Type type) {
  container.innerBytes += weightOf(value, type);
  if (const std::uint32_t inner = nestingOf(value, type); inner != 0)
    container.nesting = std::max(container.nesting, inner + 1);
}
/// Works out `innerBytes` and `nesting` afresh, for a container that has been filled without `noteInner`.
void weigh(Cell container, Type type);

/// Equal strings up to this size may be merged, as a save does. So nothing that a script can observe may depend on
/// whether two of them are one.
inline constexpr std::uint32_t longestMergedString = 32;
inline bool mayBeMerged(Cell cell, Type type) { return type == Type::string && sizeOf(cell) <= longestMergedString; }

/// The message for a string or list that is over a limit, or nothing.
std::optional<std::string> checkString(const Limits& limits, std::uint64_t size);
std::optional<std::string> checkList(const Limits& limits, std::uint64_t size, std::uint64_t innerBytes,
                                     std::uint32_t stride = 1);
/// The same for a container of any kind, or for what it would be with so many more items, bytes and levels.
std::optional<std::string> checkContainer(const Limits& limits, Type type, std::uint64_t size, std::uint64_t weight,
                                          std::uint32_t nesting);
inline std::optional<std::string> checkContainer(const Limits& limits, Cell container, Type type) {
  return checkContainer(limits, type, sizeOf(container), weightOf(container, type), nestingOf(container, type));
}

} // namespace pxd::detail
