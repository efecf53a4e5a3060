#include "memory/values.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd {
namespace detail {

void destroy(Heap& heap, Cell counted, Type type) {
  if (!type.isList()) {
    heap.free(counted.as<Counted>(), stringBytes(sizeOf(counted)));
    return;
  }
  if (type.element().isCounted()) {
    for (const Cell item : itemsOf(counted)) release(heap, item, type.element());
  }
  heap.free(counted.as<List>(), listBytes(counted.as<List>()->capacity));
}

std::optional<Cell> makeString(Heap& heap, std::string_view text) {
  if (text.empty()) return Cell{};
  Counted* string = allocateString(heap, static_cast<std::uint32_t>(text.size()));
  if (string == nullptr) return std::nullopt;
  text.copy(bytesOf(string), text.size());
  return Cell::ofPointer(string);
}

std::optional<Cell> makeConstant(Heap& heap, const Constant& constant) {
  if (const auto* integer = std::get_if<std::int32_t>(&constant)) return Cell::ofInt(*integer);
  if (const auto* real = std::get_if<double>(&constant)) return Cell::ofFloat(*real);
  return makeString(heap, std::get<std::string>(constant));
}

List* allocateList(Heap& heap, std::uint32_t capacity) {
  void* memory = heap.allocate(listBytes(capacity));
  return memory == nullptr ? nullptr : new (memory) List{{1, 0}, capacity, 0, 0};
}

bool equal(Cell left, Cell right, Type type) {
  if (type == Type::real) return left.asFloat() == right.asFloat();
  if (type == Type::string) return left.bits == right.bits || textOf(left) == textOf(right);
  if (!type.isList()) return left.bits == right.bits;
  const std::span<Cell> one = itemsOf(left);
  const std::span<Cell> other = itemsOf(right);
  return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                    [&](Cell a, Cell b) { return equal(a, b, type.element()); });
}

void appendText(std::string& text, Cell cell, Type type, std::size_t limit) {
  if (type.isList()) {
    text += '[';
    const char* separator = "";
    for (const Cell item : itemsOf(cell)) {
      if (text.size() > limit) return;
      text += std::exchange(separator, ", ");
      appendText(text, item, type.element(), limit);
    }
    text += ']';
    return;
  }
  switch (type.base()) {
  case Type::integer: text += std::to_string(cell.asInt()); break;
  case Type::boolean: text += cell.bits != 0 ? "true" : "false"; break;
  case Type::real: text += floatToString(cell.asFloat()); break;
  case Type::string: text += textOf(cell).substr(0, limit + 1); break;
  default: text += fmt::format("{} {}", toString(type), cell.bits); break;
  }
}

Value toValue(Cell cell, Type type) {
  if (type.isList()) {
    std::vector<Value> items;
    items.reserve(sizeOf(cell));
    for (const Cell item : itemsOf(cell)) items.push_back(toValue(item, type.element()));
    return Value::list(type, std::move(items));
  }
  switch (type.base()) {
  case Type::integer: return cell.asInt();
  case Type::boolean: return cell.bits != 0;
  case Type::real: return cell.asFloat();
  case Type::string: return textOf(cell);
  case Type::entity: return Entity{cell.bits};
  case Type::task: return InstanceHandle{cell.bits};
  default: return {};
  }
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

std::optional<std::string> checkString(const Limits& limits, std::uint64_t size) {
  if (size <= limits.stringLength) return std::nullopt;
  return fmt::format("a string would be longer than the stringLength limit of {} bytes", limits.stringLength);
}

std::optional<std::string> checkList(const Limits& limits, std::uint64_t size, std::uint64_t innerBytes) {
  if (size > limits.listLength)
    return fmt::format("a list would be longer than the listLength limit of {} items", limits.listLength);
  if (sizeof(List) + size * sizeof(Cell) + innerBytes <= limits.instanceMemory) return std::nullopt;
  return fmt::format("a list would take more than the instanceMemory limit of {} bytes", limits.instanceMemory);
}

Result<Cell> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type) {
  if (!type.isCounted()) return scalarFromValue(value, type);
  if (!type.isList()) {
    const auto text = value.as<std::string_view>();
    if (const auto problem = checkString(limits, text.size())) return Error{*problem};
    if (const std::optional<Cell> string = makeString(heap, text)) return *string;
    return Error{heap.explainFailure()};
  }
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

} // namespace detail

std::string toString(const Value& value) {
  if (value.type() == Type::none) return "nothing";
  if (value.type() == Type::string) return detail::quote(value.as<std::string_view>());
  std::string text;
  if (value.type().isList()) {
    for (const Value& item : value.items()) text += (text.empty() ? "" : ", ") + toString(item);
    return "[" + text + "]";
  }
  detail::appendText(text, detail::scalarFromValue(value, value.type()), value.type(), SIZE_MAX - 1);
  return text;
}

} // namespace pxd
