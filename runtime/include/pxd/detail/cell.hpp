#pragma once

// How values lie in a script's memory. It is in a public header only so that `bind` can read arguments in place.

#include <cstdint>
#include <cstring>
#include <string_view>

namespace pxd::detail {

/// One value, or one part of a vector, with no tag: the verifier knows the type of every cell. All zero bits are 0,
/// false, 0.0, the empty string and the empty list. Every write fills all 64 bits, so that copying a cell never waits
/// on a partial store.
struct Cell {
  std::uint64_t bits;

  static Cell ofInt(std::int32_t value) { return {static_cast<std::uint32_t>(value)}; }
  static Cell ofFloat(double value) {
    Cell cell{};
    std::memcpy(&cell.bits, &value, sizeof value);
    return cell;
  }
  static Cell ofPointer(const void* pointer) { return {reinterpret_cast<std::uintptr_t>(pointer)}; }

  std::int32_t asInt() const { return static_cast<std::int32_t>(static_cast<std::uint32_t>(bits)); }
  double asFloat() const {
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }
  template <class T> T* as() const {
    return reinterpret_cast<T*>(static_cast<std::uintptr_t>(bits)); // NOLINT(performance-no-int-to-ptr)
  }
};

/// The start of every string and list. A string's bytes, and a zero byte, follow it.
struct Counted {
  std::uint32_t references;
  std::uint32_t size; ///< Bytes or items.
};

/// The start of every list, struct, map and function value.
struct Container : Counted {
  std::uint32_t capacity;
  std::uint32_t nesting;    ///< How many containers deep it is. 0 if nothing in it is of a type that can hold itself.
  std::uint64_t innerBytes; ///< What the counted values in it would take if none were shared.
};

/// Its items follow it. A vector takes a cell for each part.
struct List : Container {
  Cell* items() { return reinterpret_cast<Cell*>(this + 1); }
};

inline std::uint32_t sizeOf(Cell counted) { return counted.bits == 0 ? 0 : counted.as<Counted>()->size; }

inline std::string_view textOf(Cell string) {
  if (string.bits == 0) return "";
  return {reinterpret_cast<const char*>(string.as<Counted>() + 1), string.as<Counted>()->size};
}

} // namespace pxd::detail
