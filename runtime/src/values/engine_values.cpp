#include "values/engine_values.hpp"

#include "values/kinds.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd {
namespace detail {
namespace {

Value itemsToValue(Cell list, Type type) {
  std::vector<Value> items;
  items.reserve(sizeOf(list));
  for (const Cell item : itemsOf(list)) items.push_back(toValue(item, type.element()));
  return Value::list(type.unnamed(), std::move(items));
}

Result<Cell> textFromValue(Heap& heap, const Limits& limits, std::string_view text) {
  if (const auto problem = checkString(limits, text.size())) return Error{*problem};
  if (const std::optional<Cell> string = makeString(heap, text)) return *string;
  return Error{heap.explainFailure()};
}

Result<Cell> itemsFromValue(Heap& heap, const Limits& limits, const Value& value, Type type) {
  if (value.items().empty()) return Cell{};
  if (const auto problem = checkList(limits, value.items().size(), 0)) return Error{*problem};
  List* list = allocateList(heap, static_cast<std::uint32_t>(value.items().size()));
  if (list == nullptr) return Error{heap.explainFailure()};
  for (const Value& source : value.items()) {
    Result<Cell> item = fromValue(heap, limits, source, type.element());
    if (item) {
      list->items()[list->size++] = *item;
      list->innerBytes += weightOf(*item, type.element());
      if (const auto problem = checkList(limits, list->size, list->innerBytes)) item = Error{*problem};
    }
    if (!item) {
      destroy(heap, Cell::ofPointer(list), type);
      return item;
    }
  }
  return Cell::ofPointer(list);
}

} // namespace

Value toValue(Cell cell, Type type) {
  switch (type.kind()) {
  case TypeKind::vector2:
  case TypeKind::vector3:
  case TypeKind::structure:
  case TypeKind::map:
  case TypeKind::function:
  case TypeKind::none: break;
  case TypeKind::integer:
  case TypeKind::enumeration: return cell.asInt();
  case TypeKind::boolean: return cell.bits != 0;
  case TypeKind::real: return cell.asFloat();
  case TypeKind::string: return textOf(cell);
  case TypeKind::entity: return Entity{cell.bits};
  case TypeKind::task: return InstanceHandle{cell.bits};
  case TypeKind::list: return itemsToValue(cell, type);
  }
  return {};
}

bool fits(const Value& value, Type type) {
  if (type.isList() && value.type().isList()) {
    return std::all_of(value.items().begin(), value.items().end(),
                       [&](const Value& item) { return fits(item, type.element()); });
  }
  if (value.type() == Type::integer && type == Type::real) return true;
  if (value.type() == Type::integer && value.as<std::int64_t>() != value.as<std::int32_t>()) return false;
  return value.type().erased() == type.erased();
}

std::string describe(const Value& value) {
  if (value.type().base() != Type::integer || fits(value, value.type())) return pxd::describe(value.type());
  return value.type().isList() ? "a list with a number beyond 32 bits"
                               : fmt::format("the number {}", value.as<std::int64_t>());
}

Result<Cell> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type) {
  switch (type.info().storage) {
  case Storage::fields:
  case Storage::entries:
  case Storage::closure:
  case Storage::nothing:
  case Storage::int32:
  case Storage::float64:
  case Storage::engineHandle:
  case Storage::instanceId: break;
  case Storage::text: return textFromValue(heap, limits, value.as<std::string_view>());
  case Storage::items: return itemsFromValue(heap, limits, value, type);
  }
  return scalarFromValue(value, type);
}

} // namespace detail

std::string toString(const Value& value) {
  if (value.type() == Type::none) return "nothing";
  if (value.type() == Type::string) return detail::quote(value.as<std::string_view>());
  std::string text;
  if (value.type().isList()) {
    for (const Value& item : value.items()) text += (text.empty() ? "" : ", ") + toString(item);
    return "[" + text + "]";
  }
  std::array<char, detail::longestNumber> plain{};
  return {plain.data(), detail::writePlain(plain.data(), detail::scalarFromValue(value, value.type()), value.type())};
}

} // namespace pxd
