#include "values/maps.hpp"

#include "values/kinds.hpp"

#include <bit>

namespace pxd::detail {
namespace {

constexpr std::uint32_t leastCapacity = 4;

/// Gives the new entry, which has a copy of the cells of `source`.
Cell* appendEntry(Map& map, const Cell* source) {
  std::uint32_t* index = indexOf(map);
  const std::uint32_t mask = 2 * map.capacity - 1;
  auto slot = static_cast<std::uint32_t>(source[0].bits);
  while (index[slot & mask] != 0) ++slot;
  map.latest = static_cast<std::uint16_t>(map.used);
  index[slot & mask] = ++map.used;
  ++map.size;
  Cell* entry = entryAt(map, map.used);
  entry[0] = source[0];
  entry[1] = source[1];
  copyCells(source + 2, map.stride - 2, entry + 2);
  return entry;
}

/// Moves a map to a block with no gaps and some room. When that happens depends on its capacity, which a save does not
/// keep, so it must be free. It pays for itself over the changes that follow.
bool moveEntries(Heap& heap, Cell& cell, const Shape& shape) {
  const std::uint64_t size = sizeOf(cell);
  const std::uint64_t capacity = std::bit_ceil(std::max<std::uint64_t>(size + size / 4 + 1, leastCapacity));
  void* memory =
      capacity <= INT32_MAX / 64 ? heap.allocate(mapBytes(static_cast<std::size_t>(capacity), shape.cells)) : nullptr;
  if (memory == nullptr) return false;
  Map& map = *new (memory) Map{
      {{1, 0}, static_cast<std::uint32_t>(capacity), 0, 0}, &shape, 0, static_cast<std::uint16_t>(shape.cells), 0};
  std::fill_n(indexOf(map), 2 * capacity, 0);
  map.entries()[0] = map.entries()[1] = {}; // For the first guess.
  forEachEntry(cell, [&](const Cell* entry) { appendEntry(map, entry); });
  if (Map* old = std::exchange(cell, Cell::ofPointer(&map)).as<Map>()) {
    map.nesting = old->nesting;
    map.innerBytes = old->innerBytes;
    heap.free(old, mapBytes(old->capacity, old->stride));
  }
  return true;
}

/// Each later slot of the run that could lie in the freed one moves up, so that no search ends too early.
void freeSlot(Map& map, const Cell* entry) {
  std::uint32_t* index = indexOf(map);
  const std::uint32_t mask = 2 * map.capacity - 1;
  std::uint32_t gap = static_cast<std::uint32_t>(entry[0].bits) & mask;
  while (entryAt(map, index[gap]) != entry) gap = (gap + 1) & mask;
  for (std::uint32_t slot = (gap + 1) & mask; index[slot] != 0; slot = (slot + 1) & mask) {
    const auto home = static_cast<std::uint32_t>(entryAt(map, index[slot])->bits);
    if (((slot - home) & mask) < ((slot - gap) & mask)) continue;
    index[gap] = index[slot];
    gap = slot;
  }
  index[gap] = 0;
}

} // namespace

std::uint64_t hashOfKey(Cell key, Type type, std::uint64_t seed) {
  if (!type.isContainer()) return type == Type::string ? hashOfTextKey(key, seed) : hashOfPlainKey(key, seed);
  std::uint64_t hash = seed;
  forEachInner(key, type, [&](const Cell* field, Type inner) { hash = stir(hash) ^ hashOfKey(*field, inner, seed); });
  return hashOfPlainKey({hash}, seed);
}

Cell* findKey(Cell map, Cell key) {
  if (map.bits == 0) return nullptr;
  Map& block = *map.as<Map>();
  const Type type = block.shape->parts[0].type;
  if (!type.isContainer()) return type == Type::string ? findTextKey(block, key) : findPlainKey(block, key);
  return probe(block, hashOfKey(key, type, block.shape->seed), [&](Cell other) { return equal(other, key, type); });
}

Cell* addEntry(Heap& heap, Cell& map, const Shape& shape, Cell key, const Cell* value) {
  const bool isFull = map.bits == 0 || map.as<Map>()->used == map.as<Map>()->capacity;
  if (isFull && !moveEntries(heap, map, shape)) return nullptr;
  Map& block = *map.as<Map>();
  std::array<Cell, 2 + widestValue> entry{Cell{hashOfKey(key, shape.parts[0].type, shape.seed)}, key};
  copyCells(value, block.stride - 2, &entry[2]);
  for (const Shape::Part part : shape.counted) noteInner(block, entry[part.cell], part.type);
  return appendEntry(block, entry.data());
}

void removeEntry(Heap& heap, Cell& map, Cell* entry) {
  Map& block = *map.as<Map>();
  freeSlot(block, entry);
  entry[0] = {};
  --block.size;
  for (const Shape::Part part : block.shape->counted) block.innerBytes -= weightOf(entry[part.cell], part.type);
  // A map that has shrunk gives its room back, so that its weight stays near what it really takes.
  if (block.capacity > 2 * leastCapacity && block.size < block.capacity / 6) moveEntries(heap, map, *block.shape);
}

} // namespace pxd::detail
