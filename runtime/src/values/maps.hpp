#pragma once

// A map keeps its keys in the order in which they were added, so that no script depends on a hash. Its block has
// `capacity` entries, each a hash, a key and a value, and after them an index with twice as many slots. A slot holds
// the position of an entry, from 1, and a search goes from the slot that the hash names to the first empty one.
//
// A removed entry has the hash 0, and leaves a gap until the map next moves to another block. Its slot is freed at
// once. Hashes have a secret seed, so no choice of keys can crowd the index.

#include "values/values.hpp"

namespace pxd::detail {

/// An entry's hash is never 0.
inline constexpr std::uint64_t liveEntryBit = std::uint64_t{1} << 63;

PXD_INLINE std::uint64_t hashOfPlainKey(Cell key, std::uint64_t seed) { return stir(key.bits ^ seed) | liveEntryBit; }

PXD_INLINE std::uint64_t hashOfTextKey(Cell key, std::uint64_t seed) {
  return hashOfText(textOf(key), seed) | liveEntryBit;
}

std::uint64_t hashOfKey(Cell key, Type type, std::uint64_t seed);

PXD_INLINE std::uint32_t* indexOf(Map& map) {
  return reinterpret_cast<std::uint32_t*>(map.entries() + std::size_t{map.capacity} * map.stride);
}
PXD_INLINE Cell* entryAt(Map& map, std::uint32_t position) {
  return map.entries() + std::size_t{position - 1} * map.stride;
}

/// Null if no entry with that hash passes `isKey(key)`.
template <class IsKey> PXD_INLINE Cell* probe(Map& map, std::uint64_t hash, IsKey isKey) {
  const std::uint32_t* index = indexOf(map);
  const std::uint32_t mask = 2 * map.capacity - 1;
  for (auto slot = static_cast<std::uint32_t>(hash); index[slot & mask] != 0; ++slot) {
    Cell* entry = entryAt(map, index[slot & mask]);
    if (entry[0].bits == hash && isKey(entry[1])) [[likely]] {
      map.latest = static_cast<std::uint16_t>(index[slot & mask] - 1);
      return entry;
    }
  }
  return nullptr;
}

/// These give the key's entry, or null. The first two are for one kind of key each.
PXD_INLINE Cell* findPlainKey(Map& map, Cell key) {
  return probe(map, hashOfPlainKey(key, map.shape->seed), [&](Cell other) { return other.bits == key.bits; });
}
PXD_INLINE Cell* findTextKey(Map& map, Cell key) {
  return probe(map, hashOfTextKey(key, map.shape->seed),
               [&](Cell other) { return other.bits == key.bits || textOf(other) == textOf(key); });
}
Cell* findKey(Cell map, Cell key);

/// Adds a key that the map lacks, and takes over the references of the key and the value. Nobody else may hold the map,
/// which may move. Gives the entry, or null if there is no memory, and then takes over nothing.
Cell* addEntry(Heap& heap, Cell& map, const Shape& shape, Cell key, const Cell* value);
/// Removes an entry, whose references are then the caller's. `nesting` is left for the caller to lower.
void removeEntry(Heap& heap, Cell& map, Cell* entry);

} // namespace pxd::detail
