#include "values/characters.hpp"

#include <pxd/detail/text.hpp>

#include <array>
#include <cstring>
#include <vector>

namespace pxd::detail {
namespace {

constexpr std::size_t wordBytes = sizeof(std::uint64_t);

/// How many characters begin in the eight bytes.
std::size_t startsInWord(const char* bytes) {
  constexpr std::uint64_t lowBits = 0x0101010101010101U;
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, wordBytes);
  return static_cast<std::size_t>(((~word >> 7 | word >> 6) & lowBits) * lowBits >> 56);
}

/// Knuth, Morris and Pratt's search. `borders` has room for a number for each byte of `wanted`.
std::size_t searchWithTable(std::string_view text, std::string_view wanted, std::uint32_t* borders) {
  const auto extend = [&](std::uint32_t matched, char next) {
    while (matched > 0 && wanted[matched] != next) matched = borders[matched - 1];
    return wanted[matched] == next ? matched + 1 : 0;
  };
  borders[0] = 0;
  for (std::size_t i = 1; i < wanted.size(); ++i) borders[i] = extend(borders[i - 1], wanted[i]);
  std::uint32_t matched = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // Ordinary text has long stretches without the first byte, and the C library is quickest over those.
    if (matched == 0 && text[i] != wanted[0] && (i = text.find(wanted[0], i)) == std::string_view::npos) break;
    matched = extend(matched, text[i]);
    if (matched == wanted.size()) return i + 1 - matched;
  }
  return std::string_view::npos;
}

} // namespace

std::size_t charactersIn(std::string_view text) {
  if (text.empty()) return 0;
  std::size_t count = 1;
  std::size_t at = 1;
  for (; at + wordBytes <= text.size(); at += wordBytes) count += startsInWord(&text[at]);
  for (; at < text.size(); ++at) count += startsCharacter(text[at]) ? 1U : 0U;
  return count;
}

std::string_view skipCharacters(std::string_view text, std::int64_t count) {
  if (count <= 0) return text;
  auto left = static_cast<std::uint64_t>(count);
  std::size_t at = 1;
  for (; at + wordBytes <= text.size(); at += wordBytes) {
    const std::size_t starts = startsInWord(&text[at]);
    if (starts >= left) break;
    left -= starts;
  }
  for (; at < text.size(); ++at) {
    if (startsCharacter(text[at]) && --left == 0) return text.substr(at);
  }
  return text.substr(text.size());
}

std::size_t search(std::string_view text, std::string_view wanted) {
  if (wanted.size() <= 1) return text.find(wanted);
  std::array<std::uint32_t, 64> few; // NOLINT(cppcoreguidelines-pro-type-member-init): only what is written is read
  if (wanted.size() <= few.size()) return searchWithTable(text, wanted, few.data());
  std::vector<std::uint32_t> many(wanted.size());
  return searchWithTable(text, wanted, many.data());
}

} // namespace pxd::detail
