#pragma once

#include "support/compiler_hints.hpp"

#include <pxd/detail/bytes.hpp>

#include <tsl/robin_map.h>

#include <cstring>
#include <string>
#include <string_view>

namespace pxd::detail {

PXD_INLINE std::uint64_t stir(std::uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 32) * 0xD6E8FEB86659FD93U;
  return bits ^ bits >> 32;
}

/// Names and keys are mostly short, and then this is quicker than a call of the general hash.
PXD_INLINE std::uint64_t hashOfText(std::string_view text, std::uint64_t seed) {
  const std::size_t size = text.size();
  const auto read = [&](auto word, std::size_t at) {
    std::memcpy(&word, text.data() + at, sizeof word);
    return std::uint64_t{word};
  };
  if (size > 16) return hashBytes(text, seed);
  seed *= 2 * size + 1;
  // Two reads that may overlap take in every byte.
  const std::uint64_t bits =
      size > 8    ? stir(read(std::uint64_t{}, 0) ^ seed) ^ read(std::uint64_t{}, size - 8)
      : size >= 4 ? read(std::uint32_t{}, 0) << 32 | read(std::uint32_t{}, size - 4)
      : size > 0  ? read(std::uint8_t{}, 0) << 16 | read(std::uint8_t{}, size / 2) << 8 | read(std::uint8_t{}, size - 1)
                  : 0;
  return stir(bits ^ seed);
}

struct NameHash {
  std::size_t operator()(std::string_view name) const {
    return static_cast<std::size_t>(hashOfText(name, tableSeed()));
  }
};

/// A table that can be searched with a string view.
template <class T> using NameMap = tsl::robin_map<std::string, T, NameHash, std::equal_to<>>;

/// For keys that are counters or addresses, whose low bits alone would crowd a table.
struct NumberHash {
  std::size_t operator()(std::uint64_t key) const {
    return static_cast<std::size_t>((key * 0x9E3779B97F4A7C15U) >> 32);
  }
};

template <class T> using NumberMap = tsl::robin_map<std::uint64_t, T, NumberHash>;

} // namespace pxd::detail
