#pragma once

// A script's value as JSON. A list and a vector are arrays, a struct is an object, and a map is an array of pairs,
// since its keys need not be strings. Sharing lets a small save hold values that are huge once spelled out, so each is
// cut short with `"..."`.

#include "support/json.hpp"
#include "values/records.hpp"

namespace pxd::detail {

/// About so many bytes of each value are shown.
inline constexpr std::size_t roomOfValue = 4096;

Json valueJson(const Cell* cells, Type type, const ModuleTypes& types);

} // namespace pxd::detail
