#pragma once

#include <pxd/detail/bytes.hpp>

#include <tsl/robin_map.h>

#include <string>
#include <string_view>

namespace pxd::detail {

struct NameHash {
  std::size_t operator()(std::string_view name) const { return static_cast<std::size_t>(hashBytes(name, tableSeed())); }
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
