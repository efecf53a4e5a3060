#include "interpret/compounds.hpp"

#include "interpret/lists.hpp"
#include "support/short_name.hpp"

namespace pxd::detail {
namespace {

/// `values` has the cells from that of the shape's first part on.
Cell fillRecord(Turn& turn, Record* record, const Shape& shape, Type type, const Cell* values) {
  const std::uint32_t first = shape.parts.empty() ? shape.cells : shape.parts[0].cell;
  if (record == nullptr) {
    turn.failOutOfMemory();
    for (const Shape::Part part : shape.counted) release(turn, values[part.cell - first], part.type);
    return {};
  }
  std::copy_n(values, shape.cells - first, record->cells() + first);
  for (const Shape::Part part : shape.counted) noteInner(*record, record->cells()[part.cell], part.type);
  const Cell made = Cell::ofPointer(record);
  if (isWithinLimits(turn, type, 0, weightOf(made, type), record->nesting)) return made;
  release(turn, made, type);
  return {};
}

/// Takes a reference for each counted value of a record, or of a map's entry, and gives the toll for that.
std::uint64_t retainParts(const Shape& shape, const Cell* cells) {
  std::uint64_t toll = 0;
  for (const Shape::Part part : shape.counted) {
    retain(cells[part.cell]);
    toll += part.type == Type::string ? tolls::innerString : tolls::innerList;
  }
  return toll;
}

} // namespace

Cell newStruct(Turn& turn, const Shape& shape, const Cell* fields) {
  return fillRecord(turn, allocateRecord(turn.heap, shape), shape, Type::of(TypeKind::structure), fields);
}

Cell newFunction(Turn& turn, const ModuleTypes& types, std::uint32_t routine, Type type, const Cell* captures) {
  return fillRecord(turn, allocateClosure(turn.heap, types, routine, type), types.closureShape(routine, type), type,
                    captures);
}

Cell newMap(Turn& turn, const ModuleTypes& types, Type type, const Cell* pairs, std::uint32_t count) {
  const Type keyType = types.table().keyOf(type);
  const Type valueType = types.table().valueOf(type);
  Cell map{};
  bool hasReplaced = false;
  for (; count > 0; --count, pairs += 1 + valueType.width()) {
    Cell dropped = pairs[1];
    chargeKey(turn, pairs[0], keyType);
    turn.toll += tolls::mapKey;
    if (Cell* known = turn.aborted ? nullptr : findKey(map, pairs[0])) {
      dropped = known[2];
      copyCells(pairs + 1, valueType.width(), known + 2);
      hasReplaced = true;
    } else if (!turn.aborted) {
      if (addEntry(turn.heap, map, types.shapeOf(type), pairs[0], pairs + 1) != nullptr) continue;
      turn.failOutOfMemory();
    }
    release(turn, pairs[0], keyType);
    release(turn, dropped, valueType);
  }
  if (hasReplaced) weigh(map, type);
  if (!turn.aborted && isWithinLimits(turn, type, sizeOf(map), weightOf(map, type), nestingOf(map, type))) return map;
  release(turn, map, type);
  return {};
}

Cell firstStruct(Turn& turn, const ModuleTypes& types, Type type) {
  Cell made{};
  if (const Result<> done = makeLiteral(turn.heap, turn.limits, types, {}, type, &made); !done)
    turn.fail(done.error().message);
  turn.toll += tolls::firstValuePart * types.proofOf(type).firstValueParts;
  turn.chargeCopy(weightOf(made, type));
  return made;
}

Cell listEntries(Turn& turn, Cell map, Type type, bool wantsKeys) {
  const std::uint32_t size = sizeOf(map);
  const Type item = type.element();
  // The list is smaller than its map, and no deeper.
  List* list = size == 0 ? nullptr : beginList(turn, type, size, 0, size);
  if (list == nullptr) return {};
  const std::size_t offset = wantsKeys ? 1 : 2;
  const std::size_t stride = map.as<Map>()->stride;
  const std::uint32_t width = item.width();
  // The next entry writes over a gap's value, so that the processor has no branch to mispredict.
  Cell* next = list->items();
  for (const Cell* entry = map.as<Map>()->entries(); next != list->items() + std::size_t{size} * width;
       entry += stride) {
    copyCells(entry + offset, width, next);
    next += (entry->bits >> 63) * width;
  }
  list->size = size;
  if (item.isCounted()) {
    for (const Cell value : itemsOf(Cell::ofPointer(list))) noteInner(*list, retain(value), item);
  }
  turn.toll += std::uint64_t{size} * (tolls::mapKey + (item.isCounted() ? tolls::innerList : 0));
  turn.chargeCopy(mapBytes(size, map.as<Map>()->stride));
  return Cell::ofPointer(list);
}

bool copyShared(Turn& turn, Cell& cell, Type type) {
  const Cell copy = Cell::ofPointer(duplicateBlock(turn.heap, cell, type));
  if (copy.bits == 0) {
    turn.failOutOfMemory();
    return false;
  }
  if (type.kind() == TypeKind::map) {
    const Map& map = *copy.as<Map>();
    if (!map.shape->counted.empty())
      forEachEntry(copy, [&](const Cell* entry) { turn.toll += retainParts(*map.shape, entry); });
    turn.toll += tolls::mapKey * map.size;
    turn.chargeCopy(mapBytes(map.size, map.stride));
  } else {
    turn.toll += retainParts(*copy.as<Record>()->shape, copy.as<Record>()->cells());
    turn.chargeCopy(recordBytes(sizeOf(copy)));
  }
  --std::exchange(cell, copy).as<Counted>()->references;
  return true;
}

void failBlank(Turn& turn) { turn.fail("the struct is blank: it was never given its fields"); }

void failKey(Turn& turn, Cell key, Type type, const ModuleTypes& types) {
  constexpr std::size_t longestShownKey = 200;
  std::string shown;
  const TypeMember* member = type.kind() == TypeKind::enumeration ? types.findMember(type, key.asInt()) : nullptr;
  if (member != nullptr) {
    shown = member->name.substr(0, longestShownKey + 1);
  } else {
    appendText(shown, &key, type, types, longestShownKey);
  }
  shown = shortName(shown, longestShownKey);
  turn.fail("the map has no key " + (type == Type::string ? '"' + shown + '"' : shown));
}

} // namespace pxd::detail
