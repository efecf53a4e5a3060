#include "values/value_parts.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

std::optional<Holder> partOf(Holder whole, std::size_t index) {
  const Cell cell = *whole.cells;
  const Type type = whole.type;
  if (type.isVector())
    return index < type.width() ? std::optional(Holder{whole.cells + index, Type::real, whole.types}) : std::nullopt;
  if (!type.isContainer() || index >= sizeOf(cell)) return std::nullopt;
  if (type.isList()) return Holder{cell.as<List>()->items() + index * strideOf(type), type.element(), whole.types};
  if (type.kind() == TypeKind::map) {
    Cell* found = nullptr;
    forEachEntry(cell, [&](Cell* entry) { found = index-- == 0 ? entry : found; });
    return Holder{found + 2, whole.types->table().valueOf(type), whole.types};
  }
  Record& record = *cell.as<Record>();
  if (index >= record.shape->parts.size()) return std::nullopt;
  Cell* cells = record.cells() + record.shape->parts[index].cell;
  if (type.kind() == TypeKind::function) return Holder{cells, capturesOf(cell)[index].type, calleeOf(cell).types};
  return Holder{cells, whole.types->table().membersOf(type)[index].type, whole.types};
}

/// Puts a copy in the place of the container.
bool detach(Heap& heap, Holder holder) {
  Container* copy = duplicateBlock(heap, *holder.cells, holder.type);
  if (copy == nullptr) return false;
  forEachInner(Cell::ofPointer(copy), holder.type, [](const Cell* cells, Type inner) { retain(*cells, inner); });
  release(heap, std::exchange(*holder.cells, Cell::ofPointer(copy)), holder.type);
  return true;
}

/// A failure may leave the holder's value changed, but whole.
Result<> change(Heap& heap, const Limits& limits, Holder holder, std::span<const std::size_t> path, const Value& value,
                std::string_view subject) {
  std::vector<Holder> containers;
  for (const std::size_t index : path) {
    if (!partOf(holder, index)) return plainError(fmt::format("{} has no such part", subject));
    if (holder.type.isContainer() && !detach(heap, containers.emplace_back(holder)))
      return Error{heap.explainFailure()};
    holder = *partOf(holder, index);
  }
  const TypeTable& table = holder.types->table();
  if (!fits(value, holder.type, table)) {
    return plainError(fmt::format("{}{} is {}, and cannot hold {}", path.empty() ? "" : "that part of ", subject,
                                  describe(holder.type, table), describeMisfit(value, holder.type, table)));
  }
  Cells cells{};
  if (Result<> made = fromValue(heap, limits, value, holder.type, *holder.types, cells.data()); !made) return made;
  release(heap, *holder.cells, holder.type);
  copyCells(cells.data(), holder.type.width(), holder.cells);
  for (; !containers.empty(); containers.pop_back()) {
    weigh(*containers.back().cells, containers.back().type);
    if (auto problem = checkContainer(limits, *containers.back().cells, containers.back().type)) return Error{*problem};
  }
  return {};
}

} // namespace

Result<> assignPart(Heap& heap, const Limits& limits, Holder holder, std::span<const std::size_t> path,
                    const Value& value, std::string_view subject) {
  Cells draft{};
  share(holder.cells, holder.type, draft.data());
  Result<> changed = change(heap, limits, {draft.data(), holder.type, holder.types}, path, value, subject);
  if (changed) std::swap_ranges(draft.begin(), draft.begin() + holder.type.width(), holder.cells);
  release(heap, draft[0], holder.type);
  return changed;
}

} // namespace pxd::detail
