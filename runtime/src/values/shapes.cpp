#include "values/shapes.hpp"

#include <pxd/detail/bytes.hpp>

#include <chrono>
#include <map>

namespace pxd::detail {
namespace {

struct ShapeTable {
  std::map<std::vector<std::uint32_t>, Shape> shapes;
  /// The clock is for platforms whose addresses are the same in every run.
  std::uint64_t seed =
      hashBytes(std::to_string(std::chrono::system_clock::now().time_since_epoch().count()), tableSeed());
};

Type layoutTypeOf(Type type) {
  return type.needsTable() ? Type::of(type.innermost().kind()).list(type.depth()) : type.erased();
}

} // namespace

const Shape& shapeFor(Heap& heap, std::span<const Type> types, std::uint32_t firstCell, bool isUnbounded) {
  if (heap.companion() == nullptr) heap.companion() = std::make_shared<ShapeTable>();
  ShapeTable& table = *static_cast<ShapeTable*>(heap.companion().get());
  std::vector<std::uint32_t> key{firstCell, isUnbounded ? 1U : 0U};
  for (const Type type : types) key.push_back(layoutTypeOf(type).id());
  const auto [entry, isNew] =
      table.shapes.try_emplace(std::move(key), Shape{{}, {}, firstCell, isUnbounded, table.seed});
  Shape& shape = entry->second;
  if (!isNew) return shape;
  for (const Type type : types) {
    shape.parts.push_back({shape.cells, layoutTypeOf(type)});
    if (type.isCounted()) shape.counted.push_back(shape.parts.back());
    shape.cells += type.width();
  }
  return shape;
}

} // namespace pxd::detail
