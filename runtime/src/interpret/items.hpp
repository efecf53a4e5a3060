#pragma once

// The fast path's work on flat lists of plain items. Whatever is out of the ordinary is left to `Place`.

#include "code/fast_ops.hpp"
#include "interpret/lists.hpp"
#include "interpret/place.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail {

PXD_INLINE Cell& listOf(const ItemSite& site, Cell* window) {
  return site.global != nullptr ? *site.global : window[site.list];
}

/// The item that the site names, if it can be changed where it lies.
PXD_INLINE Cell* writableItem(const ItemSite& site, Cell* window) {
  List* list = listOf(site, window).as<List>();
  const std::uint64_t index = window[site.index].bits;
  return list != nullptr && list->references == 1 && index < list->size ? list->items() + index : nullptr;
}

PXD_NOINLINE inline void setItem(Turn& turn, const ItemSite& site, Cell* window) {
  Place(turn, &listOf(site, window), site.type).toItem(window[site.index].asInt()).set(window + site.value);
}

PXD_NOINLINE inline Cell updateItem(Turn& turn, const ItemSite& site, Cell* window) {
  Cell* item = writableItem(site, window);
  const Cell value = window[site.value];
  if (item == nullptr)
    return Place(turn, &listOf(site, window), site.type)
        .toItem(window[site.index].asInt())
        .update(site.combine, &value)[0];
  return std::exchange(*item, site.type.base() == Type::real
                                  ? Cell::ofFloat(computeFloat(site.combine, item->asFloat(), value.asFloat()))
                                  : Cell::ofInt(computeInt(site.combine, item->asInt(), value.asInt())));
}

PXD_NOINLINE inline void pushItem(Turn& turn, const ItemSite& site, Cell* window) {
  List* list = listOf(site, window).as<List>();
  const Limits& limits = turn.limits;
  if (list != nullptr && list->references == 1 && list->size < list->capacity && list->size < limits.listLength &&
      listBytes(list->size + 1) <= limits.instanceMemory) {
    list->items()[list->size++] = window[site.value];
  } else {
    Place(turn, &listOf(site, window), site.type).insert(std::nullopt, window + site.value);
  }
}

static_assert(shortListCapacity * sizeof(Cell) <= tolls::scanning.free, "removing from a short list must be free");

/// Without an index, the last.
PXD_NOINLINE inline Cell removeItem(Turn& turn, const ItemSite& site, Cell* window, std::optional<std::int32_t> index) {
  List* list = listOf(site, window).as<List>();
  const auto at = index ? static_cast<std::uint32_t>(*index) : sizeOf(listOf(site, window)) - 1;
  if (list == nullptr || list->references > 1 || at >= list->size || list->capacity > shortListCapacity)
    return Place(turn, &listOf(site, window), site.type).remove(index)[0];
  Cell* items = list->items();
  const Cell item = items[at];
  std::copy(items + at + 1, items + list->size, items + at);
  --list->size;
  return item;
}

PXD_INLINE bool containsBits(Turn& turn, Cell list, Cell item) {
  const std::span<Cell> items = itemsOf(list);
  turn.chargeBytes(listBytes(items.size()));
  if (items.size() > 16)
    return std::any_of(items.begin(), items.end(), [&](Cell each) { return each.bits == item.bits; });
  // Looking at all of a short list is quicker than mispredicting where to stop.
  unsigned found = 0;
  for (const Cell each : items) found |= each.bits == item.bits ? 1U : 0U;
  return found != 0;
}

} // namespace pxd::detail
