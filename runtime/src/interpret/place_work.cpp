#include "interpret/place_work.hpp"

#include "interpret/compounds.hpp"
#include "interpret/list_library.hpp"
#include "interpret/lists.hpp"
#include "interpret/place.hpp"

namespace pxd::detail {
namespace {

/// Null after a fault. A missing key is none, unless the opcode is one that needs the key.
const Cell* findPlace(Turn& turn, const PlaceSite& site, Cell* window) {
  const Cell* at = site.variableIn(window);
  for (const PlaceStep& step : site.steps) {
    switch (step.kind) {
    case PlaceStep::item:
      if (!checkIndex(turn, *at, window[step.cell].asInt())) return nullptr;
      at = at->as<List>()->items() + window[step.cell].bits * step.inner.width();
      break;
    case PlaceStep::key:
      chargeKey(turn, window[step.cell], site.types->table().keyOf(step.holder));
      at = findKey(*at, window[step.cell]);
      if (at == nullptr) {
        if (site.opcode == Opcode::get || site.opcode == Opcode::mapGet)
          failKey(turn, window[step.cell], site.types->table().keyOf(step.holder), *site.types);
        return nullptr;
      }
      at += 2;
      break;
    case PlaceStep::field:
      if (!checkNotBlank(turn, *at)) return nullptr;
      at = at->as<Record>()->cells() + step.cell;
      break;
    case PlaceStep::part: at += step.cell; break;
    }
  }
  return at;
}

Cells readPlace(Turn& turn, const PlaceSite& site, Cell* window) {
  Cells result{};
  const Cell* found = findPlace(turn, site, window);
  if (site.opcode == Opcode::mapContains) return {Cell::ofInt(found != nullptr ? 1 : 0)};
  if (found == nullptr && site.opcode == Opcode::mapGetOr) found = window + site.value.cell;
  if (found != nullptr) share(found, site.held, result.data());
  return result;
}

bool sortByKeys(Turn& turn, Place& place, const PlaceSite& site, Cell keys) {
  if (place.value() == nullptr || sizeOf(*place.value()) != sizeOf(keys)) return false;
  const Cell list = place.ownList();
  if (!turn.aborted) sortListBy(turn, list, site.held, keys, site.value.type);
  return !turn.aborted;
}

Cells changeAtPlace(Turn& turn, Counters& counters, const PlaceSite& site, Cell* window) {
  Place place(turn, site.variableIn(window), site.type);
  for (const PlaceStep& step : site.steps) {
    if (step.kind == PlaceStep::item) {
      place.toItem(window[step.cell].asInt());
    } else if (step.kind == PlaceStep::key) {
      place.toKey(window[step.cell], *site.types);
    } else {
      place.toField(step.cell, step.inner);
    }
  }
  const Cell* value = window + site.value.cell;
  switch (site.opcode) {
  case Opcode::set: place.set(value); break;
  case Opcode::update: return place.update(site.combine, value);
  case Opcode::listPush: place.insert(std::nullopt, value); break;
  case Opcode::listInsert: place.insert(window[site.index].asInt(), value); break;
  case Opcode::listPop: return place.remove(std::nullopt);
  case Opcode::listRemove: return place.remove(window[site.index].asInt());
  case Opcode::mapRemove: return {Cell::ofInt(place.removeKey(*value) ? 1 : 0)};
  case Opcode::listSortBy: return {Cell::ofInt(sortByKeys(turn, place, site, *value) ? 1 : 0)};
  case Opcode::listSort: sortList(turn, place.ownList(), site.held); break;
  case Opcode::listReverse: reverseList(turn, place.ownList(), site.held); break;
  default: shuffleList(turn, place.ownList(), site.held, counters); break;
  }
  return {};
}

} // namespace

void runPlace(Turn& turn, Counters& counters, const PlaceSite& site, Cell* window) {
  const bool reads = site.opcode == Opcode::get || readsInside(site.opcode);
  const Cells result = reads ? readPlace(turn, site, window) : changeAtPlace(turn, counters, site, window);
  if (site.value.isOwned && (reads || !keepsLastOperand(site.opcode)))
    release(turn, window[site.value.cell], site.value.type);
  for (const PlaceStep& step : site.steps) {
    if (step.isOwned) release(turn, window[step.cell], site.types->table().keyOf(step.holder));
  }
  if (site.ownsVariable) release(turn, window[site.variable], site.type);
  copyCells(result.data(), site.resultWidth, window + site.result);
}

} // namespace pxd::detail
