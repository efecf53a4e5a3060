#pragma once

#include <cstring>

namespace pxd::detail {

/// `std::bit_cast`, which the library of Emscripten 3.1 lacks.
template <class To, class From> To bitCast(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

} // namespace pxd::detail
