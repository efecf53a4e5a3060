#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/format_spec.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

bool startsWithOneOf(std::string_view text, std::string_view letters) {
  return !text.empty() && letters.find(text[0]) != std::string_view::npos;
}

/// Gives 0 if the text starts with none of them.
char takeOneOf(std::string_view& text, std::string_view letters) {
  if (!startsWithOneOf(text, letters)) return 0;
  return std::exchange(text, text.substr(1))[0];
}

/// A number too large for any format comes out as one that still is.
std::optional<std::uint32_t> takeNumber(std::string_view& text) {
  std::optional<std::uint32_t> number;
  while (const char digit = takeOneOf(text, "0123456789"))
    number = std::min(number.value_or(0) * 10 + static_cast<std::uint32_t>(digit - '0'), 1'000'000U);
  return number;
}

std::string findMisuse(const FormatSpec& spec, Type type) {
  const bool isWhole = spec.letter == 'd' || spec.letter == 'x' || spec.letter == 'X';
  if (spec.width > FormatSpec::maxWidth) return fmt::format("its width can be at most {}", FormatSpec::maxWidth);
  if (spec.precision > FormatSpec::maxPrecision)
    return fmt::format("its precision can be at most {}", FormatSpec::maxPrecision);
  if (type == Type::string)
    return spec.letter != 0 || spec.sign != '-' || spec.padsWithZeros ? "it is for a number, and this value is not one"
                                                                      : "";
  if (type == Type::real) return isWhole ? "it is for an int; for a float with no decimals, write .0f" : "";
  return spec.precision && (isWhole || spec.letter == 0)
             ? "an int has no decimals; for some, write a format such as .2f"
             : "";
}

std::string pad(const FormatSpec& spec, std::string_view text, char usualAlignment) {
  const std::size_t missing =
      spec.width - std::min<std::size_t>(spec.width, countCharacters(text.substr(0, std::size_t{4} * spec.width)));
  const char alignment = spec.alignment != 0 ? spec.alignment : usualAlignment;
  const std::size_t before = alignment == '>' ? missing : alignment == '^' ? missing / 2 : 0;
  std::string padded;
  padded.reserve(text.size() + missing * spec.fill.size());
  const auto addFill = [&](std::size_t count) {
    if (spec.fill.size() == 1) padded.append(count, spec.fill[0]);
    for (; spec.fill.size() > 1 && count > 0; --count) padded += spec.fill;
  };
  addFill(before);
  padded += text;
  addFill(missing - before);
  return padded;
}

std::string padNumber(const FormatSpec& spec, bool isNegative, std::string digits, bool takesZeros) {
  const char sign = isNegative ? '-' : spec.sign == '-' ? '\0' : spec.sign;
  const std::size_t size = digits.size() + (sign != 0 ? 1 : 0);
  if (spec.padsWithZeros && takesZeros && spec.alignment == 0 && size < spec.width)
    digits.insert(0, spec.width - size, '0');
  if (sign != 0) digits.insert(0, 1, sign);
  return pad(spec, digits, '>');
}

} // namespace

Result<FormatSpec> parseFormatSpec(std::string_view text, Type type) {
  constexpr std::size_t longestFormat = 32;
  FormatSpec spec;
  std::string_view rest = text.substr(0, longestFormat);
  if (const std::string_view first = rest.empty() ? rest : firstCharacter(rest);
      startsWithOneOf(rest.substr(first.size()), "<>^")) {
    spec.fill = first;
    rest.remove_prefix(first.size());
  }
  spec.alignment = takeOneOf(rest, "<>^");
  if (const char sign = takeOneOf(rest, "+- ")) spec.sign = sign;
  spec.padsWithZeros = takeOneOf(rest, "0") != 0;
  spec.width = takeNumber(rest).value_or(0);
  const bool hasPoint = takeOneOf(rest, ".") != 0;
  if (hasPoint) spec.precision = takeNumber(rest);
  spec.letter = takeOneOf(rest, "dxXfe%");
  const bool isWellFormed = rest.empty() && text.size() <= longestFormat && hasPoint == spec.precision.has_value();
  const std::string misuse = isWellFormed
                                 ? findMisuse(spec, type)
                                 : "a format has a fill and one of < > ^, a sign, a width, a precision and one of "
                                   "d x X f e %, as in >8, 04d or +.2f";
  if (misuse.empty()) return spec;
  return plainError(fmt::format("the format '{}' does not work here: {}", text.substr(0, longestFormat), misuse));
}

std::string formatInt(const FormatSpec& spec, std::int32_t value) {
  if (spec.letter == 'f' || spec.letter == 'e' || spec.letter == '%') return formatFloat(spec, value);
  const std::int64_t size = value < 0 ? -std::int64_t{value} : value;
  return padNumber(spec, value < 0,
                   spec.letter == 'x'   ? fmt::format("{:x}", size)
                   : spec.letter == 'X' ? fmt::format("{:X}", size)
                                        : std::to_string(size),
                   true);
}

std::string formatFloat(const FormatSpec& spec, double value) {
  const double size = std::fabs(spec.letter == '%' ? value * 100 : value);
  const std::uint32_t precision = spec.precision.value_or(6);
  std::string digits = !std::isfinite(size) || (spec.letter == 0 && !spec.precision) ? floatToString(size)
                       : spec.letter == 0   ? fmt::format("{:.{}g}", size, precision)
                       : spec.letter == 'e' ? fmt::format("{:.{}e}", size, precision)
                                            : fmt::format("{:.{}f}", size, precision);
  if (spec.letter == '%') digits += '%';
  return padNumber(spec, std::signbit(value) && !std::isnan(value), std::move(digits), std::isfinite(size));
}

std::string formatString(const FormatSpec& spec, std::string_view value) {
  std::size_t kept = spec.precision ? 0 : value.size();
  for (std::uint32_t left = spec.precision.value_or(0); left > 0 && kept < value.size(); --left)
    kept += firstCharacter(value.substr(kept)).size();
  return pad(spec, value.substr(0, kept), '<');
}

} // namespace pxd::detail
