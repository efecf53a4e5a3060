#include <pxd/detail/assembly_tokens.hpp>
#include <pxd/detail/text.hpp>

#include <algorithm>

namespace pxd::assembly {
namespace {

constexpr std::string_view marks = "(),:=";

bool startsComment(std::string_view text) { return text.starts_with(';') || text.starts_with("//"); }
bool isWordByte(char byte) {
  return byte > ' ' && byte < 127 && byte != '"' && byte != '\'' && marks.find(byte) == std::string_view::npos;
}
std::size_t restOfLine(std::string_view text) { return std::min(text.find('\n'), text.size()); }

std::size_t invalid(Token& token, std::string message, std::size_t length) {
  token.kind = Token::invalid;
  token.text = std::move(message);
  return length;
}

std::size_t readString(std::string_view text, bool longStrings, Token& token) {
  const bool escapes = text.starts_with('$');
  token.kind = Token::string;
  for (std::size_t at = escapes ? 2 : 1; at < text.size() && (longStrings || text[at] != '\n');) {
    if (text[at] == '"') return at + 1;
    if (!escapes || text[at] != '\\') {
      token.text += text[at++];
    } else if (const std::size_t length = detail::readEscape(text.substr(at), token.text)) {
      at += length;
    } else {
      return invalid(token, "this string has an unknown escape; " + std::string(detail::escapeHelp), restOfLine(text));
    }
  }
  return invalid(token, "this string never ends; close it with \"", restOfLine(text));
}

std::size_t readToken(std::string_view text, bool longStrings, Token& token) {
  if (text.starts_with('"') || text.starts_with("$\"")) return readString(text, longStrings, token);
  const bool isMark = marks.find(text[0]) != std::string_view::npos;
  if (!isMark && !isWordByte(text[0])) return invalid(token, detail::explainStrayCharacter(text), restOfLine(text));
  std::size_t length = 1;
  while (!isMark && length < text.size() && isWordByte(text[length]) && !startsComment(text.substr(length))) ++length;
  token.kind = isMark ? Token::mark : Token::word;
  token.text = text.substr(0, length);
  return length;
}

} // namespace

std::vector<Token> tokenize(std::string_view text, bool longStrings) {
  std::vector<Token> tokens;
  bool startsLine = true;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    if (const std::size_t space = detail::spaceLength(rest)) {
      startsLine = startsLine || rest[0] == '\n';
      at += space;
    } else if (startsComment(rest)) {
      at += restOfLine(rest);
    } else {
      Token& token = tokens.emplace_back();
      token.startsLine = std::exchange(startsLine, false);
      token.offset = static_cast<std::uint32_t>(at);
      token.length = static_cast<std::uint32_t>(readToken(rest, longStrings, token));
      at += token.length;
    }
  }
  tokens.push_back({Token::end, true, tokens.empty() ? 0 : tokens.back().offset + tokens.back().length, 0, {}});
  return tokens;
}

} // namespace pxd::assembly
