#pragma once

// What each kind of value does: how it compares, prints, and passes to and from the engine. These functions are the
// runtime's half of a type's description; `kindTable` is the other. The compiler names each that lacks a new kind.

#include "values/values.hpp"

#include <pxd/value.hpp>

namespace pxd::detail {

bool equal(Cell left, Cell right, Type type);

/// Appends the value as `print` shows it, and gives up once `text` is longer than `limit`.
void appendText(std::string& text, Cell cell, Type type, std::size_t limit);
/// The same for a type that is not counted, into room for `longestNumber` bytes. Gives the end of what was written.
char* writePlain(char* out, Cell cell, Type type);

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
  case TypeKind::none:
  case TypeKind::string:
  case TypeKind::list: break;
  }
  return {};
}

} // namespace pxd::detail
