#pragma once

// The work of the fast path's ops for vectors, places and function values.

#include "interpret/calls.hpp"
#include "interpret/cursor.hpp"
#include "interpret/quick_places.hpp"
#include "interpret/vectors.hpp"

namespace pxd::detail::fast {

template <Opcode opcode, class V> PXD_INLINE V combine(V left, V right) {
  if constexpr (opcode == Opcode::vadd) return left + right;
  if constexpr (opcode == Opcode::vsub) return left - right;
  if constexpr (opcode == Opcode::vmul) return left * right;
  return left / right;
}

template <OpKind kind> PXD_INLINE Next computeVector(Cursor& at) {
  constexpr OpShape shape = shapeOf(kind);
  using V = Vector<shape.width>;
  if constexpr (shape.opcode == Opcode::vecSplat) {
    V::splat(at.b()).storeIn(&at.a());
  } else if constexpr (shape.opcode == Opcode::load) {
    V::at(&at.b()).storeIn(&at.a());
  } else if constexpr (shape.opcode == Opcode::vlength) {
    at.a() = Cell::ofFloat(V::at(&at.b()).length());
  } else if constexpr (shape.opcode == Opcode::vdot) {
    at.a() = Cell::ofFloat(V::at(&at.b()).dot(V::at(&at.c())));
  } else if constexpr (shape.opcode == Opcode::vdistance) {
    at.a() = Cell::ofFloat((V::at(&at.b()) - V::at(&at.c())).length());
  } else if constexpr (shape.form == OpShape::vectors) {
    combine<shape.opcode>(V::at(&at.b()), V::at(&at.c())).storeIn(&at.a());
  } else {
    const Cell number = shape.form == OpShape::vectorAndCell ? at.c() : at.op->k;
    combine<shape.opcode>(V::at(&at.b()), V::splat(number)).storeIn(&at.a());
  }
  ++at.op;
  return Next::onward;
}

template <std::uint32_t width> PXD_INLINE void addVector(const Cursor& at, Cell* place, double sign) {
  using V = Vector<width>;
  const V before = V::at(place);
  (before + V::at(&at.b()) * V{sign, sign, sign}).storeIn(place);
  before.storeIn(&at.a());
}

/// `op.c` is the value's `Cargo`.
template <OpKind kind> PXD_INLINE Next usePlace(Turn& turn, Cursor& at) {
  constexpr OpShape shape = shapeOf(kind);
  const PlaceSite& site = at.site<const PlaceSite>();
  Cell* place = reach<shape.path, shape.opcode != Opcode::get>(turn, site, at.window);
  if (place == nullptr) [[unlikely]]
    return Next::slowPlace;
  const auto cargo = static_cast<Cargo>(at.op->c);
  if constexpr (shape.opcode == Opcode::update) {
    if (cargo == Cargo::plain) {
      const Cell sum{static_cast<std::uint32_t>(place->bits + at.b().bits * static_cast<std::uint32_t>(site.sign))};
      at.a() = std::exchange(*place, sum);
    } else if (cargo == Cargo::vector3) {
      addVector<3>(at, place, site.floatSign);
    } else if (cargo == Cargo::vector2) {
      addVector<2>(at, place, site.floatSign);
    } else {
      at.a() = std::exchange(*place, Cell::ofFloat(place->asFloat() + at.b().asFloat() * site.floatSign));
    }
  } else {
    const Cell* from = shape.opcode == Opcode::get ? place : &at.b();
    Cell* to = shape.opcode == Opcode::get ? &at.a() : place;
    if (cargo == Cargo::plain) {
      *to = *from;
    } else if (cargo == Cargo::vector3) {
      Vector<3>::at(from).storeIn(to);
    } else if (cargo == Cargo::vector2) {
      Vector<2>::at(from).storeIn(to);
    } else {
      *to = retain(*from);
    }
  }
  return enter(at, at.op + 1);
}

/// A function of another version of the module is left to the reference interpreter.
PXD_INLINE Next callValue(Turn& turn, Cursor& at) {
  const CallSite& site = at.site<const CallSite>();
  const Cell function = at.b();
  if (function.bits == 0) [[unlikely]]
    return Next::slowCallValue;
  const Code& callee = codeOf(function);
  if (callee.image != site.caller->image || callee.stackBase * sizeof(Cell) > freeBytes ||
      std::int64_t{at.op->a} + callee.windowCells > turn.instance->stackLimit() - at.window) [[unlikely]]
    return Next::slowCallValue;
  at.window += at.op->a;
  if (sizeOf(function) > 1) passCaptures(turn, function, at.window);
  release(turn, function, Type::of(TypeKind::function));
  openWindow(at.window, site, callee);
  return enter(at, callee.entry);
}

PXD_NOINLINE inline void callHostWithData(Turn& turn, const HostSite& site, Cell* window, Cell* result) {
  const Extern& callee = *site.callee;
  const Cells made = callHostWithTypes(turn, *site.binding, callee, *site.types, window, site.cells.data());
  for (std::size_t i = 0; i < site.cells.size(); ++i) release(turn, window[site.cells[i]], callee.parameters[i].type);
  copyCells(made.data(), callee.result.width(), result);
}

} // namespace pxd::detail::fast
