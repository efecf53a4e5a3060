#pragma once

// The built-in functions that compare, cut and rewrite strings, for both interpreters. They borrow their arguments, and
// give a new reference. A function that faults gives the empty string or list.

#include "host/turn.hpp"

namespace pxd::detail {

/// -1, 0 or 1. The order of bytes in UTF-8 is that of code points.
std::int32_t compareText(Turn& turn, Cell a, Cell b);
bool startsWithText(Turn& turn, Cell a, Cell b);
bool endsWithText(Turn& turn, Cell a, Cell b);

Cell trimText(Turn& turn, Cell text);
Cell upperText(Turn& turn, Cell text);
Cell lowerText(Turn& turn, Cell text);
/// Goes from left to right, and does not look again at what it has put in. An empty `what` is found nowhere.
Cell replaceText(Turn& turn, Cell text, Cell what, Cell with);

/// Keeps empty parts. An empty separator splits into characters.
Cell splitText(Turn& turn, Cell text, Cell separator);
Cell joinText(Turn& turn, Cell list, Cell separator);

/// The verifier has accepted `spec` for this type, which is an int, a float or a string.
Cell formatValue(Turn& turn, std::string_view spec, Cell value, Type type);

} // namespace pxd::detail
