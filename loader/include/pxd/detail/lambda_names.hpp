#pragma once

// A lambda is named after the declaration in which it stands, and its place among that one's: `shop (lambda 2)`.

#include <string_view>

namespace pxd::detail {

inline constexpr std::string_view lambdaMark = " (lambda ";
inline bool isLambda(std::string_view name) { return name.find(lambdaMark) != std::string_view::npos; }
inline std::string_view ownerOfLambda(std::string_view name) { return name.substr(0, name.find(lambdaMark)); }

} // namespace pxd::detail
