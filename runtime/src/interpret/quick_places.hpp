#pragma once

// The fast path's ways to the commonest places. Each gives up, having changed nothing, at whatever would fault, copy or
// cost more than one opcode. That is left to `runPlace`.

#include "code/fast_ops.hpp"
#include "code/place_site.hpp"
#include "host/turn.hpp"
#include "values/maps.hpp"

namespace pxd::detail {

template <bool writes> PXD_INLINE bool isOpen(const Counted* block) {
  return block != nullptr && (!writes || block->references == 1);
}

PXD_NOINLINE inline Cell* searchText(Map& map, Cell key) { return findTextKey(map, key); }
PXD_NOINLINE inline Cell* searchPlain(Map& map, Cell key) { return findPlainKey(map, key); }

/// Once it has found the value, it has given up the key.
template <bool writes> PXD_INLINE Cell* reachKey(Turn& turn, const PlaceSite& site, Cell* window) {
  Map* map = site.variableIn(window)->as<Map>();
  const Cell key = window[site.key];
  if (!isOpen<writes>(map) || (site.hasTextKey && stringBytes(sizeOf(key)) > tolls::hashing.free)) return nullptr;
  // Scripts often use one key several times in a row.
  Cell* entry = map->entries() + std::size_t{map->latest} * map->stride;
  if (entry[1].bits != key.bits || entry[0].bits == 0)
    entry = site.hasTextKey ? searchText(*map, key) : searchPlain(*map, key);
  if (entry == nullptr) return nullptr;
  if (site.ownsKey) releaseString(turn.heap, key);
  return entry + 2 + site.offset;
}

/// Null if it gives up.
template <Path path, bool writes> PXD_INLINE Cell* reach(Turn& turn, const PlaceSite& site, Cell* window) {
  if constexpr (path == Path::key) return reachKey<writes>(turn, site, window);
  Cell holder = *site.variableIn(window);
  if constexpr (path != Path::field) {
    List* list = holder.as<List>();
    const std::uint64_t index = window[site.key].bits;
    if (!isOpen<writes>(list) || index >= list->size) [[unlikely]]
      return nullptr;
    if constexpr (path == Path::item) return list->items() + index * site.stride + site.offset;
    holder = list->items()[index];
  }
  if (!isOpen<writes>(holder.as<Record>())) [[unlikely]]
    return nullptr;
  return holder.as<Record>()->cells() + site.offset;
}

} // namespace pxd::detail
