#pragma once

// A format is what follows the colon in `$"{price:>8.2f}"`. It is spelled as in fmt: a fill and an alignment, a sign, a
// zero, a width, a precision and a letter, each of which may be missing. The compiler, the verifier and the
// interpreters all read it here.

#include <pxd/result.hpp>
#include <pxd/type.hpp>

namespace pxd::detail {

struct FormatSpec {
  static constexpr std::uint32_t maxWidth = 1000;
  static constexpr std::uint32_t maxPrecision = 100;

  std::string_view fill = " "; ///< One character.
  char alignment = 0;          ///< `<`, `>` or `^`. Without one, a number goes right and a string left.
  char sign = '-';             ///< `+`, `-` or a space.
  bool padsWithZeros = false;
  std::uint32_t width = 0; ///< In characters.
  std::optional<std::uint32_t> precision;
  char letter = 0; ///< `d`, `x`, `X`, `f`, `e` or `%`.
};

/// For a value of this type, which is an int, a float or a string. The result points into `text`.
Result<FormatSpec> parseFormatSpec(std::string_view text, Type type);

std::string formatInt(const FormatSpec& spec, std::int32_t value);
std::string formatFloat(const FormatSpec& spec, double value);
std::string formatString(const FormatSpec& spec, std::string_view value);

} // namespace pxd::detail
