// Bytes to UTF-8, and UTF-8 to text that is safe to show.

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>
#include <charconv>

namespace pxd::detail {
namespace {

char32_t fromWindows1252(unsigned char byte) {
  constexpr std::u32string_view high = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80U] : byte;
}

void appendCharacter(std::string& text, char32_t character) { utf8::append(character, std::back_inserter(text)); }

/// Calls `character(codePoint, bytes)` for each valid character and `stray(byte)` for every other byte.
template <class Character, class Stray> void scan(std::string_view text, Character character, Stray stray) {
  const char* next = text.data();
  const char* end = next + text.size();
  while (next != end) {
    for (const char* invalid = utf8::find_invalid(next, end); next != invalid;) {
      const char* start = next;
      const char32_t codePoint = utf8::unchecked::next(next);
      character(codePoint, std::string_view(start, static_cast<std::size_t>(next - start)));
    }
    if (next != end) stray(static_cast<unsigned char>(*next++));
  }
}

/// Control characters, line separators, and the marks that reorder a line.
bool isUnsafe(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

std::string escape(char32_t character) {
  if (character == '\n') return "\\n";
  if (character == '\t') return "\\t";
  if (character == '\r') return "\\r";
  const auto number = static_cast<std::uint32_t>(character);
  return number < 0x80 ? fmt::format("\\x{:02x}", number) : fmt::format("\\u{{{:x}}}", number);
}

struct WideEncoding {
  std::size_t unit = 1;
  bool bigEndian = false;
};

/// Goes by the byte-order mark or, without one, by the zero bytes of a first character that is ASCII.
WideEncoding detectWide(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  if (bytes.size() >= 4 && bytes.size() % 2 == 0) {
    if (bytes[0] >= '\t' && bytes[1] == 0 && bytes[2] >= '\t' && bytes[3] == 0) return {2, false};
    if (bytes[0] == 0 && bytes[1] >= '\t' && bytes[2] == 0 && bytes[3] >= '\t') return {2, true};
  }
  return {};
}

Result<std::string> decodeWide(std::string_view bytes, WideEncoding encoding, std::string_view file) {
  const auto damaged = [&] { return fileError(file, "the text is not valid UTF-16 or UTF-32; save it as UTF-8"); };
  if (bytes.size() % encoding.unit != 0) return damaged();
  std::vector<std::uint32_t> units(bytes.size() / encoding.unit);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::size_t rank = encoding.bigEndian ? encoding.unit - 1 - i % encoding.unit : i % encoding.unit;
    units[i / encoding.unit] |= std::uint32_t{static_cast<unsigned char>(bytes[i])} << (8 * rank);
  }
  std::string text;
  try {
    if (encoding.unit == 2) {
      utf8::utf16to8(units.begin(), units.end(), std::back_inserter(text));
    } else {
      utf8::utf32to8(units.begin(), units.end(), std::back_inserter(text));
    }
  } catch (const utf8::exception&) {
    return damaged();
  }
  return text;
}

void normalizeLines(std::string& text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back(); // The end-of-file mark of DOS.
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

} // namespace

std::string toValidUtf8(std::string_view bytes) {
  const bool ascii = std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; });
  if (ascii) return std::string(bytes);
  std::string text;
  scan(
      bytes, [&](char32_t /*character*/, std::string_view encoded) { text += encoded; },
      [&](unsigned char byte) { appendCharacter(text, fromWindows1252(byte)); });
  return text;
}

Result<std::string> decodeText(std::string_view bytes, std::string_view file) {
  if (const std::string_view kind = guessKind(bytes); !kind.empty() && kind != "text") {
    return fileError(file, fmt::format("this is {}, and plain text is needed here", kind));
  }
  const WideEncoding encoding = detectWide(bytes);
  Result<std::string> text = encoding.unit == 1 ? toValidUtf8(bytes) : decodeWide(bytes, encoding, file);
  if (!text) return text;
  if (text->find('\0') != std::string::npos)
    return fileError(file, "this is a binary file, and plain text is needed here");
  normalizeLines(*text);
  return text;
}

std::optional<Diagnostic> checkCodePage(std::string_view bytes, std::string_view file) {
  const auto valid = static_cast<std::size_t>(utf8::find_invalid(bytes.begin(), bytes.end()) - bytes.begin());
  if (valid == bytes.size() || detectWide(bytes).unit != 1) return std::nullopt;
  const Result<std::string> text = decodeText(bytes, file);
  if (!text) return std::nullopt;
  std::string before(bytes.substr(0, valid));
  normalizeLines(before);
  const std::string_view guess = firstCharacter(std::string_view(*text).substr(before.size()));
  return SourceText(std::string(file), *text)
      .diagnose(
          Severity::warning, before.size(), guess.size(),
          fmt::format("this file is not UTF-8, so it is read as Windows-1252, which has '{}' here; save it as UTF-8",
                      guess));
}

std::string printable(std::string_view text, std::string_view keep) {
  std::string shown;
  scan(
      text,
      [&](char32_t character, std::string_view encoded) {
        const bool kept = !isUnsafe(character) || keep.find(encoded) != std::string_view::npos;
        shown += kept ? encoded : std::string_view(escape(character));
      },
      [&](unsigned char byte) { shown += fmt::format("\\x{:02x}", byte); });
  return shown;
}

std::string quote(std::string_view text) {
  if (text.find('"') == std::string_view::npos && printable(text) == text) return fmt::format("\"{}\"", text);
  std::string escaped;
  for (const char byte : text) {
    if (byte == '"' || byte == '\\' || byte == '{' || byte == '}') escaped += '\\';
    escaped += byte;
  }
  return fmt::format("$\"{}\"", printable(escaped));
}

std::size_t readEscape(std::string_view text, std::string& value) {
  if (text.size() < 2) return 0;
  constexpr std::string_view letters = "ntr0\\\"'{}";
  constexpr std::string_view meanings{"\n\t\r\0\\\"'{}", letters.size()};
  if (const std::size_t index = letters.find(text[1]); index != std::string_view::npos) {
    value += meanings[index];
    return 2;
  }
  const bool isByte = text[1] == 'x';
  if (!isByte && !text.starts_with("\\u{")) return 0;
  const std::string_view digits = isByte ? text.substr(2, 2) : text.substr(3, 6);
  std::uint32_t number = 0;
  const auto length = static_cast<std::size_t>(
      std::from_chars(digits.data(), digits.data() + digits.size(), number, 16).ptr - digits.data());
  if (isByte) {
    if (length != 2) return 0;
    value += static_cast<char>(number);
    return 4;
  }
  const bool exists = number <= 0x10FFFF && (number < 0xD800 || number > 0xDFFF);
  if (length == 0 || !exists || !text.substr(3 + length).starts_with('}')) return 0;
  appendCharacter(value, number);
  return length + 4;
}

std::size_t countCharacters(std::string_view text) {
  if (text.empty()) return 0;
  return 1 + static_cast<std::size_t>(std::count_if(text.begin() + 1, text.end(), startsCharacter));
}

std::string_view firstCharacter(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && !startsCharacter(text[length])) ++length;
  return text.substr(0, length);
}

} // namespace pxd::detail
