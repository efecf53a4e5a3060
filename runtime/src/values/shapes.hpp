#pragma once

// A struct's type means something only in its own module, but its values outlive modules and pass between them. So each
// block of a struct, a map or a function value points to a shape, which says where its values lie and of what kinds
// they are. That is enough to copy, compare, save and free it. Only names need the module's table.
//
// Equal shapes are one, and live as long as the heap.

#include "memory/heap.hpp"

#include <pxd/type.hpp>

#include <span>
#include <vector>

namespace pxd::detail {

struct Shape {
  struct Part {
    std::uint32_t cell;
    Type type; ///< Erased, and with no entry.
  };

  std::vector<Part> parts;
  std::vector<Part> counted; ///< Those of the parts that are.
  std::uint32_t cells = 0;
  bool isUnbounded = false; ///< As in `TypeProof`. Such a block counts in the nesting of what holds it.
  std::uint64_t seed = 0;   ///< For the hashes of a map's keys. No script can learn it.
};

/// The values lie one after the other, from `firstCell` on.
const Shape& shapeFor(Heap& heap, std::span<const Type> types, std::uint32_t firstCell, bool isUnbounded);

} // namespace pxd::detail
