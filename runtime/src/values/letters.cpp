#include "values/letters.hpp"

#include <pxd/detail/text.hpp>

#include <array>

namespace pxd::detail {
namespace {

/// Each `step`th code point from `first` to `last` is a capital, whose small letter lies `distance` after it.
struct Capitals {
  int first;
  int last;
  int step;
  int distance;
};

// clang-format off
constexpr Capitals capitalRows[] = {
    // Latin
    {'A', 'Z', 1, 32},       {0xC0, 0xD6, 1, 32},     {0xD8, 0xDE, 1, 32},     {0x100, 0x12E, 2, 1},
    {0x132, 0x136, 2, 1},    {0x139, 0x147, 2, 1},    {0x14A, 0x176, 2, 1},    {0x178, 0x178, 1, -121},
    {0x179, 0x17D, 2, 1},    {0x18F, 0x18F, 1, 202},  {0x1A0, 0x1A4, 2, 1},    {0x1AF, 0x1AF, 1, 1},
    {0x1CD, 0x1DB, 2, 1},    {0x1DE, 0x1EE, 2, 1},    {0x1F8, 0x21E, 2, 1},    {0x222, 0x232, 2, 1},
    // Greek
    {0x386, 0x386, 1, 38},   {0x388, 0x38A, 1, 37},   {0x38C, 0x38C, 1, 64},   {0x38E, 0x38F, 1, 63},
    {0x391, 0x3A1, 1, 32},   {0x3A3, 0x3AB, 1, 32},   {0x3D8, 0x3EE, 2, 1},
    // Cyrillic and Armenian
    {0x400, 0x40F, 1, 80},   {0x410, 0x42F, 1, 32},   {0x460, 0x480, 2, 1},    {0x48A, 0x4BE, 2, 1},
    {0x4C0, 0x4C0, 1, 15},   {0x4C1, 0x4CD, 2, 1},    {0x4D0, 0x52E, 2, 1},    {0x531, 0x556, 1, 48},
};
// clang-format on

/// For each code point that takes one or two bytes.
using CaseTable = std::array<std::uint16_t, 0x800>;

constexpr CaseTable makeCaseTable(LetterCase wanted) {
  CaseTable table{};
  const auto set = [&](int from, int to) { table[static_cast<std::size_t>(from)] = static_cast<std::uint16_t>(to); };
  for (int point = 0; point < static_cast<int>(table.size()); ++point) set(point, point);
  for (const Capitals& row : capitalRows) {
    for (int capital = row.first; capital <= row.last; capital += row.step)
      wanted == LetterCase::upper ? set(capital + row.distance, capital) : set(capital, capital + row.distance);
  }
  // These go one way only.
  if (wanted == LetterCase::upper) {
    set(0xB5, 0x39C);  // the sign for micro
    set(0x131, 'I');   // dotless i
    set(0x17F, 'S');   // long s
    set(0x3C2, 0x3A3); // final sigma
  } else {
    set(0x130, 'i'); // I with a dot
  }
  return table;
}

constexpr CaseTable toUpper = makeCaseTable(LetterCase::upper);
constexpr CaseTable toLower = makeCaseTable(LetterCase::lower);

/// The code point of the two or three bytes at the start of `text`, or 0 if no such character stands there.
unsigned leadingPoint(std::string_view text) {
  const auto byte = [&](std::size_t at) { return unsigned{static_cast<unsigned char>(text[at])}; };
  if (text.size() < 2 || byte(0) < 0xC2 || startsCharacter(text[1])) return 0;
  if (byte(0) < 0xE0) return (byte(0) & 0x1F) << 6 | (byte(1) & 0x3F);
  if (text.size() < 3 || byte(0) == 0xE0 || byte(0) > 0xEF || startsCharacter(text[2])) return 0;
  return (byte(0) & 0x0F) << 12 | (byte(1) & 0x3F) << 6 | (byte(2) & 0x3F);
}

/// Calls `put(byte)` for each byte of the result.
template <class Put> void convertCase(std::string_view text, LetterCase wanted, Put put) {
  const CaseTable& table = wanted == LetterCase::upper ? toUpper : toLower;
  for (std::size_t at = 0; at < text.size();) {
    const unsigned first = static_cast<unsigned char>(text[at]);
    const unsigned point = first < 0x80 ? 0 : leadingPoint(text.substr(at));
    if (point != 0 && point < table.size()) {
      const unsigned other = table[point];
      if (other >= 0x80) put(0xC0 | other >> 6);
      put(other >= 0x80 ? 0x80 | (other & 0x3F) : other);
      at += 2;
    } else if ((point >= 0x1E00 && point <= 0x1E95) || (point >= 0x1EA0 && point <= 0x1EFF)) {
      // More Latin letters with accents, as Vietnamese has. Each capital is even, and its small letter follows it.
      put(first);
      put(0x80 | (point >> 6 & 0x3F));
      put(0x80 | (point & 0x3E) | (wanted == LetterCase::lower ? 1 : 0));
      at += 3;
    } else {
      put(first < 0x80 ? unsigned{table[first]} : first);
      ++at;
    }
  }
}

/// The bytes of the white space character at the start of a text that is not empty, or 0.
std::size_t leadingSpace(std::string_view text) {
  if (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) return 1;
  const unsigned point = leadingPoint(text);
  if (point < 0x800) return point == 0x85 || point == 0xA0 ? 2 : 0;
  const bool isSpace = (point >= 0x2000 && point <= 0x200A) || point == 0x1680 || point == 0x2028 || point == 0x2029 ||
                       point == 0x202F || point == 0x205F || point == 0x3000;
  return isSpace ? 3 : 0;
}

std::size_t trailingSpace(std::string_view text) {
  for (std::size_t bytes = 1; bytes <= 3 && bytes <= text.size(); ++bytes) {
    if (leadingSpace(text.substr(text.size() - bytes)) == bytes) return bytes;
  }
  return 0;
}

} // namespace

std::size_t sizeInCase(std::string_view text, LetterCase wanted) {
  std::size_t size = 0;
  convertCase(text, wanted, [&](unsigned /*byte*/) { ++size; });
  return size;
}

void writeInCase(std::string_view text, LetterCase wanted, char* out) {
  convertCase(text, wanted, [&](unsigned byte) { *out++ = static_cast<char>(byte); });
}

std::string_view withoutOuterSpace(std::string_view text) {
  while (const std::size_t bytes = text.empty() ? 0 : leadingSpace(text)) text.remove_prefix(bytes);
  while (const std::size_t bytes = trailingSpace(text)) text.remove_suffix(bytes);
  return text;
}

} // namespace pxd::detail
