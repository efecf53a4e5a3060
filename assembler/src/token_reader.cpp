#include "token_reader.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/bit_cast.hpp>
#include <pxd/detail/listing.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <charconv>

namespace pxd::assembly {
namespace {

bool isHex(std::string_view text) { return text.starts_with("0x") || text.starts_with("0X"); }

/// Reads all of `text`. A number that is too large comes back as the largest.
std::optional<std::uint64_t> parseUnsigned(std::string_view text) {
  const bool hex = isHex(text);
  if (hex) text.remove_prefix(2);
  std::uint64_t value = UINT64_MAX;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value, hex ? 16 : 10);
  if (text.empty() || read.ptr != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parseReal(std::string_view text) {
  if (text.starts_with(detail::nanPrefix)) {
    const auto value = detail::bitCast<double>(parseUnsigned(text.substr(detail::nanPrefix.size())).value_or(0));
    return std::isnan(value) ? std::optional(value) : std::nullopt;
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  std::optional<double> value;
  if (!isHex(text)) {
    if (!text.starts_with('-')) value = detail::parseFloat(text);
  } else if (const std::optional<std::uint64_t> whole = parseUnsigned(text); whole && *whole != UINT64_MAX) {
    value = static_cast<double>(*whole);
  }
  return value && negative ? -*value : value;
}

} // namespace

void unexpected(const Token& token, std::string_view wanted, std::string_view hint) {
  const std::string found = token.kind == Token::string ? "a string" : fmt::format("'{}'", token.text);
  throw Mistake{&token, fmt::format("expected {}, not {}{}", wanted, found, hint)};
}

const Token& TokenReader::next() {
  const Token& token = peek();
  if (token.kind != Token::end) ++position_;
  if (token.kind == Token::invalid) throw Mistake{&token, token.text};
  return token;
}

bool TokenReader::accept(std::string_view spelling) {
  if (!peek().is(spelling)) return false;
  ++position_;
  return true;
}

void TokenReader::skipLine() {
  while (!peek().startsLine) ++position_;
}

bool TokenReader::atNumber() const {
  return !peek().startsLine && peek().kind == Token::word && peek().text[0] >= '0' && peek().text[0] <= '9';
}

const Token& TokenReader::operand(std::string_view wanted) {
  const Token& token = peek();
  const bool statement =
      token.kind == Token::word && (token.isDirective() || findOpcode(token.text) || peek(1).is(":"));
  if (token.kind == Token::end || (token.startsLine && statement)) {
    throw Mistake{&previous(), fmt::format("something is missing after '{}'; add {}", previous().text, wanted)};
  }
  return next();
}

void TokenReader::expect(std::string_view mark) {
  const std::string wanted = fmt::format("'{}'", mark);
  if (const Token& token = operand(wanted); !token.is(mark)) unexpected(token, wanted);
}

const Token& TokenReader::name(std::string_view wanted) {
  const Token& token = operand(wanted);
  if (token.kind == Token::mark) unexpected(token, wanted);
  return token;
}

std::string TokenReader::string(std::string_view wanted) {
  const Token& token = operand(wanted);
  if (token.kind != Token::string) unexpected(token, wanted, fmt::format("; put it in quotes: \"{}\"", token.text));
  return token.text;
}

std::int64_t TokenReader::integer(std::string_view wanted, std::int64_t low, std::int64_t high) {
  const Token& token = operand(wanted);
  std::string_view digits = token.text;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  const std::optional<std::uint64_t> magnitude = parseUnsigned(digits);
  if (token.kind != Token::word || !magnitude) unexpected(token, wanted, "; write a whole number, such as 1");
  const std::int64_t value =
      static_cast<std::int64_t>(std::min<std::uint64_t>(*magnitude, INT64_MAX)) * (negative ? -1 : 1);
  if (value < low || value > high) {
    throw Mistake{&token, fmt::format("{} is out of range for {}; use {} to {}", token.text, wanted, low, high)};
  }
  return value;
}

std::int32_t TokenReader::int32(std::string_view wanted) {
  const std::int64_t high = isHex(peek().text) ? std::int64_t{UINT32_MAX} : INT32_MAX;
  return static_cast<std::int32_t>(integer(wanted, INT32_MIN, high));
}

Constant TokenReader::literal(Type type) {
  if (type == Type::string) return string("a string");
  if (type == Type::boolean && detail::isPlainName(peek().text)) {
    const Token& token = operand("a bool");
    if (!token.is("true") && !token.is("false")) unexpected(token, "a bool", "; write true or false");
    return token.is("true") ? 1 : 0;
  }
  if (type != Type::real) return accept("true") ? 1 : accept("false") ? 0 : int32("an int");
  const Token& token = operand("a float");
  if (const std::optional<double> value = parseReal(token.text); value && token.kind == Token::word) return *value;
  unexpected(token, "a float", "; write a number, such as 1.5");
}

} // namespace pxd::assembly
