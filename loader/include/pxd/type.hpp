#pragma once

#include <pxd/export.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pxd {

/// The type of a script's value: a base type inside zero or more lists. An enum is an `int` here.
class Type {
public:
  enum Base : std::uint8_t { none, integer, boolean, string, real, entity, task };

  static constexpr unsigned maxDepth = 31;

  constexpr Type() = default;
  constexpr Type(Base base, unsigned depth = 0) : code_(static_cast<std::uint8_t>(base + depth * 8)) {}

  /// The byte that files store: the base in the low three bits, the depth above them.
  constexpr std::uint8_t code() const { return code_; }
  static constexpr Type fromCode(std::uint8_t code) { return {static_cast<Base>(code % 8), code / 8U}; }

  constexpr Base base() const { return static_cast<Base>(code_ % 8); }
  /// How many lists lie around the base: 2 for `int[][]`.
  constexpr unsigned depth() const { return code_ / 8U; }
  constexpr bool isList() const { return depth() > 0; }
  constexpr Type element(unsigned levels = 1) const { return {base(), depth() - levels}; }
  constexpr Type list() const { return {base(), depth() + 1}; }

  /// False for `none` and for bytes that stand for no type.
  constexpr bool isValue() const { return base() != none && base() <= task; }
  /// Whether values of this type are reference-counted.
  constexpr bool isCounted() const { return isList() || base() == string; }
  /// The type as opcodes see it: a `bool` is an `int`.
  constexpr Type erased() const { return base() == boolean ? Type(integer, depth()) : *this; }

  friend constexpr bool operator==(Type left, Type right) { return left.code_ == right.code_; }
  friend constexpr bool operator!=(Type left, Type right) { return left.code_ != right.code_; }

private:
  std::uint8_t code_ = 0;
};

/// As scripts spell it: `float[]`, and `void` for `none`.
PXD_API std::string toString(Type type);
/// With its article, for messages: `an int`.
PXD_API std::string describe(Type type);
PXD_API std::optional<Type> parseType(std::string_view text);

} // namespace pxd
