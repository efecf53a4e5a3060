#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pxd::assembly {

struct Token {
  enum Kind : std::uint8_t { word, string, mark, invalid, end };

  Kind kind = end;
  bool startsLine = false;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
  std::string text; ///< Of a string, its value. Of an invalid token, what is wrong with it.

  bool is(std::string_view spelling) const { return (kind == word || kind == mark) && text == spelling; }
  bool isDirective() const { return kind == word && text.starts_with('.'); }
};

/// The last token is always `end`. A string may run over several lines only with `longStrings`.
std::vector<Token> tokenize(std::string_view text, bool longStrings);

} // namespace pxd::assembly
