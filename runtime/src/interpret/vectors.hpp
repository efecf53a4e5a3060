#pragma once

// The arithmetic of vectors, for both interpreters. Sums run from `x` to `z`, so every platform gets the same bits.
// A result may lie where an operand does, so each function reads all before it writes.

#include "values/values.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <cmath>

namespace pxd::detail {

template <std::uint32_t width> struct Vector {
  static PXD_INLINE Vector at(const Cell* cells) {
    return {cells[0].asFloat(), cells[1].asFloat(), width == 3 ? cells[2].asFloat() : 0};
  }
  static PXD_INLINE Vector splat(Cell part) { return {part.asFloat(), part.asFloat(), part.asFloat()}; }

  PXD_INLINE void storeIn(Cell* cells) const {
    cells[0] = Cell::ofFloat(x);
    cells[1] = Cell::ofFloat(y);
    if constexpr (width == 3) cells[2] = Cell::ofFloat(z);
  }

  PXD_INLINE Vector operator+(Vector other) const { return {x + other.x, y + other.y, z + other.z}; }
  PXD_INLINE Vector operator-(Vector other) const { return {x - other.x, y - other.y, z - other.z}; }
  PXD_INLINE Vector operator*(Vector other) const { return {x * other.x, y * other.y, z * other.z}; }
  PXD_INLINE Vector operator/(Vector other) const { return {x / other.x, y / other.y, z / other.z}; }

  PXD_INLINE double dot(Vector other) const {
    const double plane = x * other.x + y * other.y;
    return width == 3 ? plane + z * other.z : plane;
  }
  PXD_INLINE double length() const { return std::sqrt(dot(*this)); }

  double x;
  double y;
  double z; ///< Means nothing in a `vec2`.
};

/// For a float, or for two vectors part by part.
Cells combineFloats(Opcode opcode, const Cell* left, const Cell* right, std::uint32_t width);

/// Combines the variable with the value, and leaves in the value's place what the variable held.
PXD_NOINLINE void exchangeCombined(Opcode opcode, Cell* variable, Cell* value, std::uint32_t width);

/// Does the work of an opcode for vectors or floats whose operands begin at `operands`, and leaves its result there.
/// `width` is that of its vectors.
PXD_NOINLINE void calculateInPlace(Opcode opcode, std::uint32_t width, Cell* operands);

} // namespace pxd::detail
