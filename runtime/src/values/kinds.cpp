#include "values/kinds.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace pxd {
namespace detail {
namespace {

char* writeWord(char* out, std::string_view text) { return out + text.copy(out, text.size()); }

/// Gathers many items before it appends them, which is several times as quick.
void appendPlainItems(std::string& text, Cell list, Type element, std::size_t limit) {
  std::array<char, 512> buffer; // NOLINT(cppcoreguidelines-pro-type-member-init): only what is written is read
  char* out = writeWord(buffer.data(), "[");
  const auto gathered = [&] { return static_cast<std::size_t>(out - buffer.data()); };
  const std::span<const Cell> items = itemsOf(list);
  std::size_t shown = 0;
  for (; shown < items.size() && text.size() + gathered() <= limit; ++shown) {
    if (gathered() + 2 * longestNumber > buffer.size()) {
      text.append(buffer.data(), gathered());
      out = buffer.data();
    }
    out = writePlain(shown > 0 ? writeWord(out, ", ") : out, items[shown], element);
  }
  if (shown == items.size()) out = writeWord(out, "]");
  text.append(buffer.data(), gathered());
}

void appendCountedItems(std::string& text, Cell list, Type element, std::size_t limit) {
  text += '[';
  bool isFirst = true;
  for (const Cell item : itemsOf(list)) {
    if (text.size() > limit) return;
    if (!std::exchange(isFirst, false)) (text += ',') += ' ';
    appendText(text, item, element, limit);
  }
  text += ']';
}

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

bool equal(Cell left, Cell right, Type type) {
  switch (type.info().storage) {
  case Storage::nothing:
  case Storage::int32:
  case Storage::engineHandle:
  case Storage::instanceId: break;
  case Storage::float64: return left.asFloat() == right.asFloat();
  case Storage::text: return left.bits == right.bits || textOf(left) == textOf(right);
  case Storage::items: {
    const std::span<Cell> one = itemsOf(left);
    const std::span<Cell> other = itemsOf(right);
    return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                      [&](Cell a, Cell b) { return equal(a, b, type.element()); });
  }
  }
  return left.bits == right.bits;
}

char* writePlain(char* out, Cell cell, Type type) {
  char* const end = out + longestNumber;
  switch (type.kind()) {
  case TypeKind::integer:
  case TypeKind::enumeration: return std::to_chars(out, end, cell.asInt()).ptr;
  case TypeKind::boolean: return writeWord(out, cell.bits != 0 ? "true" : "false");
  case TypeKind::real: return writeFloat(out, cell.asFloat());
  case TypeKind::entity:
  case TypeKind::task: return std::to_chars(writeWord(writeWord(out, type.info().keyword), " "), end, cell.bits).ptr;
  case TypeKind::none:
  case TypeKind::string:
  case TypeKind::list: break;
  }
  return out;
}

void appendText(std::string& text, Cell cell, Type type, std::size_t limit) {
  if (type.isList()) {
    (type.element().isCounted() ? appendCountedItems : appendPlainItems)(text, cell, type.element(), limit);
  } else if (type.isCounted()) {
    text += textOf(cell).substr(0, limit + 1);
  } else {
    std::array<char, longestNumber> plain{};
    text.append(plain.data(), writePlain(plain.data(), cell, type));
  }
}

Value toValue(Cell cell, Type type) {
  switch (type.kind()) {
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
  detail::appendText(text, detail::scalarFromValue(value, value.type()), value.type(), SIZE_MAX - 1);
  return text;
}

} // namespace pxd
