#include "values/values.hpp"

#include <fmt/core.h>

namespace pxd::detail {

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
