#pragma once

// A function value cannot leave its manager. A tool that copies values into another manager puts a *stand-in* in the
// place of each: a value of one of that manager's functions, which captures a number by which the tool knows the
// original.

#include <pxd/value.hpp>

namespace pxd::observe {

/// No source can give a parameter this name.
inline constexpr std::string_view standInCapture = "(stand-in)";

/// The function takes the parameters of the value's type, and then an `int`.
inline Value makeStandIn(const std::string& function, std::int32_t number) {
  return {Type::of(TypeKind::function), {number}, Value::Names::share({function, {std::string(standInCapture)}})};
}

inline bool isStandIn(const Value& value) { return value.size() == 1 && value.nameAt(0) == standInCapture; }

} // namespace pxd::observe
