#include "values/values.hpp"

#include "values/prices.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

PXD_NOINLINE std::uint64_t destroyList(Heap& heap, Cell counted, Type type) {
  const Type element = type.element();
  std::uint64_t toll = 0;
  if (element == Type::string) {
    toll = tolls::freeing(sizeOf(counted));
    for (const Cell item : itemsOf(counted)) releaseString(heap, item);
  } else if (element.isCounted()) {
    // A snapshot may hold a short list too, so that one pays for its strings whether or not it is freed here.
    for (const Cell item : itemsOf(counted)) {
      if (element.element() == Type::string && tolls::isFreeToCopy(element, sizeOf(item))) toll += sizeOf(item);
      toll += tolls::innerList + release(heap, item, element);
    }
  }
  heap.free(counted.as<List>(), listBytes(counted.as<List>()->capacity));
  return toll;
}

} // namespace

std::uint64_t destroy(Heap& heap, Cell counted, Type type) {
  if (type.isList()) return destroyList(heap, counted, type);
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

List* allocateList(Heap& heap, std::uint32_t capacity) {
  void* memory = heap.allocate(listBytes(capacity));
  return memory == nullptr ? nullptr : new (memory) List{{1, 0}, capacity, 0, 0};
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

} // namespace pxd::detail
