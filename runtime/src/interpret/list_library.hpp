#pragma once

// The built-in functions that search, cut and order lists, for both interpreters. They borrow their arguments, and
// `type` is always the list's. A function that faults gives zero, and changes no list.

#include "host/turn.hpp"
#include "schedule/counters.hpp"

namespace pxd::detail {

/// A new list of those items from `start` up to `start + count` that exist.
Cell sliceList(Turn& turn, Cell list, Type type, std::int32_t start, std::int32_t count);
/// The index of the first equal item, or -1.
std::int32_t findItem(Turn& turn, Cell list, const Cell* item, Type type);

/// These four change the list where it lies, so it must be empty or held by nobody else. The sorts are stable, and put
/// NaN last. `keys` has an int, a float or a string for each item.
void sortList(Turn& turn, Cell list, Type type);
void sortListBy(Turn& turn, Cell list, Type type, Cell keys, Type keysType);
void reverseList(Turn& turn, Cell list, Type type);
void shuffleList(Turn& turn, Cell list, Type type, Counters& counters);

} // namespace pxd::detail
