#pragma once

// A script's value lies in cells, and the engine's is a `Value`. These turn each into the other. The engine's may be of
// any type, so it is checked on its way in. A struct is matched by the names of its fields.

#include "values/records.hpp"

#include <pxd/value.hpp>

namespace pxd::detail {

/// The type as a `Value` has it, which means the same in every module.
constexpr Type withNoEntry(Type type) {
  return type.needsTable() ? Type::of(type.innermost().kind()).list(type.depth()) : type.unnamed();
}

/// A blank struct gives one with no fields.
Value toValue(const Cell* cells, Type type, const ModuleTypes& types);
/// The same for a type that needs no table.
Value toValue(const Cell* cells, Type type);

/// Whether a script can take the value as a `type`. An int widens to a float, and ints and bools stand for each other.
bool fits(const Value& value, Type type, const TypeTable& types);
/// `a string`, or `the number 5000000000` for one that no int can hold.
std::string describe(const Value& value);
/// For a value that does not fit: the same, or else the part that is to blame, as in `an Item with no field 'price'`.
std::string describeMisfit(const Value& value, Type type, const TypeTable& types);
/// For messages: `an Item[]`. An enum is an `int`.
inline std::string describe(Type type, const TypeTable& types) { return types.describe(type.unnamed()); }

/// The value must fit the type. Fails at a limit, and then `out` is zero.
Result<> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type, const ModuleTypes& types,
                   Cell* out);
/// The same for a type that needs no table.
Result<> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type, Cell* out);
/// The same for a type of one cell that is not counted, which cannot fail.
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
