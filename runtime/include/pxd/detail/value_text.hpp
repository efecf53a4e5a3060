#pragma once

// A script's string or list can be megabytes long, and a tool has one line in which to show it. These write a value as
// scripts spell it, and cut the text short without splitting a character. A `Value` holds an enum as a plain `int`,
// so a tool that has read the source passes the names of the members along.

#include <pxd/type_table.hpp>
#include <pxd/value.hpp>

#include <utility>

namespace pxd::observe {

struct Enumeration {
  std::string name;
  std::vector<std::pair<std::string, std::int32_t>> members;
};

/// `int[]`, or `Color[]` with that enumeration.
PXD_API std::string typeText(Type type, const Enumeration* enumeration = nullptr);

/// Like `toString`, but cut short after about `longest` bytes, with quotes and brackets still closed: `"abc"...` and
/// `[1, 2, ... 90 in all]`. `enumeration` is that of the value, or of a list's items.
PXD_API std::string valueText(const Value& value, std::size_t longest, const Enumeration* enumeration = nullptr);

/// The same for a value of a type that the table holds, with the names of all enums in it.
PXD_API std::string valueText(const Value& value, std::size_t longest, const TypeTable& types, Type type);

/// Any text as valid UTF-8. Of one with more than `longest` bytes, the characters that fit and then `...`.
PXD_API std::string shorten(std::string_view text, std::size_t longest);

} // namespace pxd::observe
