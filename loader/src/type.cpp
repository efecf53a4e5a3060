#include <pxd/type.hpp>

#include <array>

namespace pxd {
namespace {

constexpr std::array<std::string_view, 8> baseNames{"void", "int", "bool", "string", "float", "entity", "task", "?"};

} // namespace

std::string toString(Type type) {
  std::string text(baseNames.at(type.base()));
  for (unsigned level = 0; level < type.depth(); ++level) text += "[]";
  return text;
}

std::string describe(Type type) {
  if (type == Type::none) return "nothing";
  return (type.base() == Type::integer || type.base() == Type::entity ? "an " : "a ") + toString(type);
}

std::optional<Type> parseType(std::string_view text) {
  unsigned depth = 0;
  for (; text.ends_with("[]"); text.remove_suffix(2)) ++depth;
  if (depth > Type::maxDepth) return std::nullopt;
  for (std::uint8_t base = depth > 0 ? Type::integer : Type::none; base <= Type::task; ++base) {
    if (baseNames.at(base) == text) return Type(static_cast<Type::Base>(base), depth);
  }
  return std::nullopt;
}

} // namespace pxd
