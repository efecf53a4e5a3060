#pragma once

// A script's value lies in cells, and the engine's is a `Value`. These turn each into the other. The engine's may be of
// any type, so it is checked on its way in.

#include "values/records.hpp"

#include <pxd/value.hpp>

namespace pxd::detail {

Value toValue(Cell cell, Type type);

/// Whether a script can take the value as a `type`. An int widens to a float, and ints and bools stand for each other.
bool fits(const Value& value, Type type);
/// `a string`, or `the number 5000000000` for one that no int can hold.
std::string describe(const Value& value);

/// The value must fit the type. Fails at a limit.
Result<Cell> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type);
/// The same for a type that is not counted, which cannot fail.
inline Cell scalarFromValue(const Value& value, Type type) {
  switch (type.kind()) {
  case TypeKind::integer:
  case TypeKind::enumeration: return Cell::ofInt(value.as<std::int32_t>());
  case TypeKind::boolean: return Cell::ofInt(value.as<bool>() ? 1 : 0);
  case TypeKind::real: return Cell::ofFloat(value.as<double>());
  case TypeKind::entity: return {value.as<Entity>().id};
  case TypeKind::task: return {value.as<InstanceHandle>().id};
  case TypeKind::vector2:
  case TypeKind::vector3:
  case TypeKind::structure:
  case TypeKind::map:
  case TypeKind::function:
  case TypeKind::none:
  case TypeKind::string:
  case TypeKind::list: break;
  }
  return {};
}

} // namespace pxd::detail
