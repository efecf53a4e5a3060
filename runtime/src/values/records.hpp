#pragma once

// A struct and a function value are both records: a block with a fixed row of cells. A struct's are its fields. A
// function value's are its function, and then the values that it has captured.
//
// A struct with no block is blank. Only assembly can come by one, and to reach for its fields is a fault.

#include "values/module_types.hpp"
#include "values/values.hpp"

namespace pxd::detail {

/// A record whose cells are zero, for the caller to fill and then `weigh`. Null if there is no memory.
Record* allocateRecord(Heap& heap, const Shape& shape);
/// The same for a value of a function type, which the routine must fit.
Record* allocateClosure(Heap& heap, const ModuleTypes& types, std::uint32_t routine, Type type);

/// A function value has no use for a capacity, and keeps the entry of its type there.
inline void aimClosure(Record& closure, const ModuleTypes& types, std::uint32_t routine, Type type) {
  closure.cells()[0] = Cell::ofPointer(&types.callee(routine));
  closure.capacity = type.entry();
}

/// These take a function value that is not empty. Its type is one of its callee's module.
inline Type typeOfClosure(Cell function) { return Type::of(TypeKind::function, function.as<Record>()->capacity); }
inline const Callee& calleeOf(Cell function) { return *function.as<Record>()->cells()[0].as<const Callee>(); }
/// The parameters that the captured values fill, in the order of the shape's parts.
inline std::span<const Parameter> capturesOf(Cell function) {
  return std::span(calleeOf(function).routine->parameters).last(function.as<Record>()->shape->parts.size());
}

/// Writes the value that a literal stands for, which shares nothing. `{}` gives a type's first value. It fails at a
/// limit, and then writes zero.
Result<> makeLiteral(Heap& heap, const Limits& limits, const ModuleTypes& types, const Literal& literal, Type type,
                     Cell* out);

} // namespace pxd::detail
