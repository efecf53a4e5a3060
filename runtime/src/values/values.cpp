#include "values/values.hpp"

#include "values/prices.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// How far ahead of its work a loop over scattered blocks asks for them.
constexpr std::size_t prefetchDistance = 16;

std::uint64_t releaseInner(Heap& heap, Cell value, Type type) {
  if (type == Type::string) {
    releaseString(heap, value);
    return tolls::innerString;
  }
  // A snapshot may hold a short list too, so that one pays for its strings whether or not it is freed here.
  const bool paysAnyway = type == Type(Type::string, 1) && tolls::isFreeToCopy(type, sizeOf(value));
  const std::uint64_t forStrings = paysAnyway ? sizeOf(value) : 0;
  return forStrings + tolls::innerList + release(heap, value, type);
}

PXD_NOINLINE std::uint64_t destroyList(Heap& heap, Cell counted, Type type) {
  const Type element = type.element();
  const std::span<Cell> items = itemsOf(counted);
  std::uint64_t toll = 0;
  if (element == Type::string) {
    toll = tolls::freeing(items.size());
    for (const Cell item : items) releaseString(heap, item);
  } else if (element.isCounted()) {
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i + prefetchDistance < items.size()) PXD_PREFETCH(items[i + prefetchDistance].as<Counted>());
      toll += releaseInner(heap, items[i], element);
    }
  }
  heap.free(counted.as<List>(), listBytes(std::size_t{counted.as<List>()->capacity} * strideOf(type)));
  return toll;
}

std::uint64_t releaseParts(Heap& heap, const Shape& shape, const Cell* cells) {
  std::uint64_t toll = 0;
  for (const Shape::Part part : shape.counted) toll += releaseInner(heap, cells[part.cell], part.type);
  return toll;
}

PXD_NOINLINE std::uint64_t destroyRecord(Heap& heap, Record& record) {
  const std::uint64_t toll = releaseParts(heap, *record.shape, record.cells());
  heap.free(&record, recordBytes(record.size));
  return toll;
}

PXD_NOINLINE std::uint64_t destroyMap(Heap& heap, Cell counted) {
  Map& map = *counted.as<Map>();
  std::uint64_t toll = 0;
  if (!map.shape->counted.empty())
    forEachEntry(counted, [&](const Cell* entry) { toll += releaseParts(heap, *map.shape, entry); });
  heap.free(&map, mapBytes(map.capacity, map.stride));
  return toll;
}

} // namespace

std::uint64_t destroy(Heap& heap, Cell counted, Type type) {
  if (type.isList()) return destroyList(heap, counted, type);
  if (type != Type::string)
    return type.kind() == TypeKind::map ? destroyMap(heap, counted) : destroyRecord(heap, *counted.as<Record>());
  heap.free(counted.as<Counted>(), stringRoom(counted.as<Counted>()->size));
  return 0;
}

std::uint64_t keptHashOf(Cell string) {
  const std::string_view text = textOf(string);
  char* kept = string.as<char>() + stringBytes(text.size());
  std::uint64_t hash = 0;
  std::memcpy(&hash, kept, sizeof hash);
  if (hash == 0) hash = NameHash()(text);
  std::memcpy(kept, &hash, sizeof hash);
  return hash;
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

List* allocateList(Heap& heap, std::uint32_t capacity, std::uint32_t stride) {
  void* memory = heap.allocate(listBytes(std::size_t{capacity} * stride));
  return memory == nullptr ? nullptr : new (memory) List{{{1, 0}, capacity, 0, 0}};
}

Container* duplicateBlock(Heap& heap, Cell container, Type type) {
  const Container& original = *container.as<Container>();
  const std::size_t bytes = type.isList()                  ? listBytes(std::size_t{original.size} * strideOf(type))
                            : type.kind() == TypeKind::map ? mapBytes(original.capacity, container.as<Map>()->stride)
                                                           : recordBytes(original.size);
  void* memory = heap.allocate(bytes);
  if (memory == nullptr) return nullptr;
  auto* copy = static_cast<Container*>(std::memcpy(memory, &original, bytes));
  copy->references = 1;
  if (type.isList()) copy->capacity = copy->size;
  return copy;
}

void weigh(Cell container, Type type) {
  if (container.bits == 0) return;
  Container& block = *container.as<Container>();
  block.innerBytes = 0;
  block.nesting = ownNestingOf(container, type);
  if (type.isList() && !type.element().isCounted()) return;
  forEachInner(container, type, [&](const Cell* value, Type inner) { noteInner(block, *value, inner); });
}

std::optional<std::string> checkString(const Limits& limits, std::uint64_t size) {
  if (size <= limits.stringLength) return std::nullopt;
  return fmt::format("a string would be longer than the stringLength limit of {} bytes", limits.stringLength);
}

std::optional<std::string> checkList(const Limits& limits, std::uint64_t size, std::uint64_t innerBytes,
                                     std::uint32_t stride) {
  return checkContainer(limits, Type(Type::integer, 1), size, sizeof(List) + size * stride * sizeof(Cell) + innerBytes,
                        0);
}

std::optional<std::string> checkContainer(const Limits& limits, Type type, std::uint64_t size, std::uint64_t weight,
                                          std::uint32_t nesting) {
  const bool isTooLong = size > limits.listLength && (type.isList() || type.kind() == TypeKind::map);
  if (!isTooLong && weight <= limits.instanceMemory && nesting <= maxNesting) [[likely]]
    return std::nullopt;
  const std::string what = type.isList()                       ? "a list"
                           : type.kind() == TypeKind::function ? "a function value"
                                                               : describe(type);
  if (isTooLong)
    return fmt::format("{} would be longer than the listLength limit of {} items", what, limits.listLength);
  if (nesting > maxNesting)
    return fmt::format(
        "a value would have more than {} levels of structs, lists, maps and function values inside each other",
        maxNesting);
  return fmt::format("{} would take more than the instanceMemory limit of {} bytes", what, limits.instanceMemory);
}

} // namespace pxd::detail
