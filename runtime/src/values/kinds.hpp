#pragma once

// What each kind of value does: how it compares and prints. These functions, with those of engine_values.hpp, are the
// runtime's half of a type's description; `kindTable` is the other. The compiler names each that lacks a new kind.

#include "values/records.hpp"

namespace pxd::detail {

/// Two maps are equal whatever the order of their keys, and two function values if their functions and captures are.
bool equal(const Cell* left, const Cell* right, Type type);
/// For a type that takes one cell.
inline bool equal(Cell left, Cell right, Type type) { return equal(&left, &right, type); }

/// Appends the value as `print` shows it, and gives up once `text` is longer than `limit`. Gives how many floats it has
/// written.
std::uint64_t appendText(std::string& text, const Cell* value, Type type, const ModuleTypes& types, std::size_t limit);
/// The same for a plain value of one cell, into room for `longestNumber` bytes. Gives the end of what was written.
char* writePlain(char* out, Cell cell, Type type);

} // namespace pxd::detail
