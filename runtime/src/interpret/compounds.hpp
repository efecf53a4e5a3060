#pragma once

// The work of the opcodes that make structs, maps and function values, for both interpreters. A function that faults
// gives zero.

#include "host/turn.hpp"
#include "values/maps.hpp"

namespace pxd::detail {

/// These three take over the references that their operands hold.
Cell newStruct(Turn& turn, const Shape& shape, const Cell* fields);
/// `pairs` has each key and then its value. Of two equal keys, the later gives the value.
Cell newMap(Turn& turn, const ModuleTypes& types, Type type, const Cell* pairs, std::uint32_t count);
Cell newFunction(Turn& turn, const ModuleTypes& types, std::uint32_t routine, Type type, const Cell* captures);

/// A struct whose fields have their first values.
Cell firstStruct(Turn& turn, const ModuleTypes& types, Type type);
/// A list of a map's keys, or of its values. `type` is the list's.
Cell listEntries(Turn& turn, Cell map, Type type, bool wantsKeys);

/// Makes the struct or the map in `cell` one that nobody else holds. False after a fault.
bool copyShared(Turn& turn, Cell& cell, Type type);
inline bool makeUnshared(Turn& turn, Cell& cell, Type type) {
  return cell.bits == 0 || cell.as<Counted>()->references == 1 || copyShared(turn, cell, type);
}

PXD_COLD void failBlank(Turn& turn);
inline bool checkNotBlank(Turn& turn, Cell record) {
  if (record.bits == 0) failBlank(turn);
  return record.bits != 0;
}

PXD_COLD void failKey(Turn& turn, Cell key, Type type, const ModuleTypes& types);
/// Pays for one search.
inline void chargeKey(Turn& turn, Cell key, Type type) {
  const std::uint64_t weight = weightOf(key, type);
  turn.chargeBeyondFree(weight);
  turn.toll += type.isContainer() ? tolls::structKey(weight) : tolls::hashing(weight);
}

} // namespace pxd::detail
