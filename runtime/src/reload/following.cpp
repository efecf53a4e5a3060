#include "reload/following.hpp"

#include "support/short_name.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

bool isLighter(Cell one, Cell other, Type type) {
  return weightOf(one, type) <= weightOf(other, type) && nestingOf(one, type) <= nestingOf(other, type);
}

} // namespace

Following::Route Following::findRoute(Cell function) {
  const Code& old = codeOf(function);
  const VersionMap* versions = mover_.versionsOf(*old.image);
  const Code* edited = versions != nullptr ? versions->counterpartOf(old) : nullptr;
  if (edited == nullptr) return {.obstacle = "the edited code has no such function"};
  const Image& newest = versions->newest();
  const std::optional<Type> type = newest.types.findAlike(old.image->module().types, typeOfClosure(function));
  if (!type || !fitsFunctionType(newest.module().types, *edited->routine, *type))
    return {.obstacle = "it has other parameters or another result now"};
  const std::span<const Parameter> before = capturesOf(function);
  const std::size_t arguments = old.parameterCount - before.size();
  Route route{edited, *type};
  std::vector<bool> isUsed(before.size());
  for (const Parameter& capture : std::span(edited->routine->parameters).subspan(arguments)) {
    std::uint32_t source = 0;
    while (source < before.size() && (isUsed[source] || before[source].name != capture.name)) ++source;
    const std::optional<Conversion> conversion = source < before.size() ? versions->widening(before[source].type, capture.type) : std::nullopt;
    if (!conversion || versions->leavesChangedEnum(before[source].type, capture.type)) break;
    isUsed[source] = true;
    route.captures.push_back({source, *conversion});
  }
  const bool takesAll = route.captures.size() == before.size() && edited->parameterCount == old.parameterCount;
  return takesAll ? route : Route{.obstacle = "it captures other variables now"};
}

bool Following::retarget(Cell function, const Route& route, std::uint64_t roomInBytes, std::uint32_t roomInLevels) {
  Record& closure = *function.as<Record>();
  const ModuleTypes& types = route.code->image->types;
  const Shape& shape = types.closureShape(route.code->index, route.type);
  std::vector<Cell> cells(closure.size);
  bool fits = true;
  for (std::size_t i = 0; fits && i < route.captures.size(); ++i) {
    const auto& [source, conversion] = route.captures[i];
    const Cell* old = closure.cells() + closure.shape->parts[*source].cell;
    Cell* captured = &cells[shape.parts[i].cell];
    copyCells(old, conversion.to.width(), captured);
    const std::optional<Cell> converted = converter_.convert(*old, conversion, types, capturesOf(function)[*source].name);
    *captured = converted.value_or(Cell{});
    fits = converted.has_value();
  }
  return fits;
}

} // namespace pxd::detail
