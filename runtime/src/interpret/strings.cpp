#include "interpret/strings.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <charconv>

namespace pxd::detail {
namespace {

constexpr std::size_t longestNumber = 32;

bool isNumber(const TextPart& part) { return part.kind <= TextPart::real; }
std::string_view stringPart(const TextPart& part, const Cell* window) {
  return textOf(part.kind == TextPart::constant ? part.string : window[part.cell]);
}

/// `out` has room for `longestNumber` bytes. Gives the end of what was written.
char* writeNumber(char* out, const TextPart& part, const Cell* window) {
  if (part.kind == TextPart::integer) return std::to_chars(out, out + longestNumber, window[part.cell].asInt()).ptr;
  return out + floatToString(window[part.cell].asFloat()).copy(out, longestNumber);
}

/// Measures first, so that nothing is built that the limits would refuse.
PXD_NOINLINE Cell concatenateLong(Turn& turn, const Cell* window, std::span<const TextPart> parts) {
  std::array<char, longestNumber> digits{};
  const auto textOfPart = [&](const TextPart& part) {
    if (!isNumber(part)) return stringPart(part, window);
    return std::string_view(digits.data(),
                            static_cast<std::size_t>(writeNumber(digits.data(), part, window) - digits.data()));
  };
  std::uint64_t size = 0;
  for (const TextPart& part : parts) size += textOfPart(part).size();
  Counted* string = beginString(turn, size);
  if (string == nullptr) return {};
  char* out = bytesOf(string);
  for (const TextPart& part : parts) out += textOfPart(part).copy(out, std::string_view::npos);
  return Cell::ofPointer(string);
}

Cell join(Turn& turn, const Cell* window, std::span<const TextPart> parts) {
  std::array<char, 256> buffer; // NOLINT(cppcoreguidelines-pro-type-member-init): only what is written is read
  char* out = buffer.data();
  for (const TextPart& part : parts) {
    const std::string_view text = isNumber(part) ? std::string_view() : stringPart(part, window);
    if (text.size() + longestNumber > static_cast<std::size_t>(buffer.data() + buffer.size() - out)) {
      return concatenateLong(turn, window, parts);
    }
    out = isNumber(part) ? writeNumber(out, part, window) : out + text.copy(out, text.size());
  }
  return newString(turn, {buffer.data(), static_cast<std::size_t>(out - buffer.data())});
}

std::string_view skipCharacters(std::string_view text, std::int64_t count) {
  for (; count > 0 && !text.empty(); --count) text.remove_prefix(firstCharacter(text).size());
  return text;
}

/// Knuth, Morris and Pratt's search, whose time is linear whatever a script makes the two texts.
std::size_t searchLinearly(std::string_view text, std::string_view wanted) {
  std::vector<std::uint32_t> borders(wanted.size());
  const auto extend = [&](std::uint32_t matched, char next) {
    while (matched > 0 && wanted[matched] != next) matched = borders[matched - 1];
    return wanted[matched] == next ? matched + 1 : 0;
  };
  for (std::size_t i = 1; i < wanted.size(); ++i) borders[i] = extend(borders[i - 1], wanted[i]);
  std::uint32_t matched = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    matched = extend(matched, text[i]);
    if (matched == wanted.size()) return i + 1 - matched;
  }
  return std::string_view::npos;
}

} // namespace

Cell concatenate(Turn& turn, const Cell* window, std::span<const TextPart> parts) {
  const Cell result = join(turn, window, parts);
  for (const TextPart& part : parts) {
    if (part.kind == TextPart::owned) releaseString(turn.heap, window[part.cell]);
  }
  return result;
}

Cell showAsText(Turn& turn, Cell value, Type type) {
  std::string text;
  appendText(text, value, type, turn.limits.stringLength);
  turn.chargeBytes(weightOf(value, type));
  return newString(turn, text);
}

std::int32_t lengthOfText(Turn& turn, std::string_view text) {
  turn.chargeBytes(text.size());
  return static_cast<std::int32_t>(countCharacters(text));
}

Cell substring(Turn& turn, std::string_view text, std::int32_t start, std::int32_t count) {
  const std::string_view rest = skipCharacters(text, start);
  const std::string_view after = skipCharacters(rest, std::int64_t{count} + std::min(start, 0));
  turn.chargeBytes(text.size() - rest.size());
  return newString(turn, rest.substr(0, rest.size() - after.size()));
}

std::int32_t findText(Turn& turn, std::string_view text, std::string_view wanted) {
  turn.chargeBytes(text.size());
  const bool cheap = wanted.size() <= 16 || wanted.size() > text.size();
  const std::size_t found = cheap ? text.find(wanted) : searchLinearly(text, wanted);
  return found == std::string_view::npos ? -1 : static_cast<std::int32_t>(countCharacters(text.substr(0, found)));
}

bool takeAndCompare(Turn& turn, Cell left, Cell right, Type type) {
  turn.chargeBytes(std::min(weightOf(left, type), weightOf(right, type)));
  const bool same = equal(left, right, type);
  release(turn.heap, left, type);
  release(turn.heap, right, type);
  return same;
}

} // namespace pxd::detail
