#include "text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace pxd::lsp {
namespace {

/// What a byte of valid UTF-8 adds to a length in UTF-16.
std::uint32_t unitsOf(char byte) {
  return !detail::startsCharacter(byte) ? 0 : static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

bool endsLine(char byte) { return byte == '\n' || byte == '\r'; }

bool hasExtension(std::string_view path, std::string_view lower) {
  return path.size() >= lower.size() && std::equal(lower.rbegin(), lower.rend(), path.rbegin(),
                                                   [](char a, unsigned char b) { return a == std::tolower(b); });
}

} // namespace

bool hasWord(std::string_view text, std::string_view word) {
  const auto isLetterAt = [&](std::size_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    if ((at == 0 || !isLetterAt(at - 1)) && !isLetterAt(at + word.size())) return true;
  }
  return false;
}

std::uint32_t utf16Length(std::string_view text) {
  std::uint32_t length = 0;
  for (const char byte : text) length += unitsOf(byte);
  return length;
}

std::uint32_t offsetAt(std::string_view text, Position position) {
  std::uint32_t at = 0;
  for (std::uint32_t line = 0; line < position.line && at < text.size(); ++at) {
    if (endsLine(text[at]) && !text.substr(at).starts_with("\r\n")) ++line;
  }
  for (std::uint32_t left = position.character; at < text.size() && !endsLine(text[at]); ++at) {
    if (unitsOf(text[at]) > left) break;
    left -= unitsOf(text[at]);
  }
  return at;
}

std::string withPlainLines(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  if (constexpr std::string_view orderMark = "\uFEFF"; text.starts_with(orderMark)) {
    plain += ' ';
    text.remove_prefix(orderMark.size());
  }
  if (text.ends_with('\x1A')) text.remove_suffix(1); // The end-of-file mark of DOS.
  for (std::size_t end = 0; (end = text.find('\r')) != std::string_view::npos;) {
    plain.append(text.substr(0, end)) += '\n';
    text.remove_prefix(end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
  }
  return plain.append(text);
}

Position Locator::operator()(std::uint32_t offset) {
  const std::string_view text = source_->text();
  offset = std::min(offset, static_cast<std::uint32_t>(text.size()));
  if (const std::uint32_t line = source_->lineOf(offset); line - 1 != position_.line) {
    position_ = {line - 1, 0};
    offset_ = static_cast<std::uint32_t>(source_->line(line).data() - text.data());
  }
  if (offset >= offset_) {
    position_.character += utf16Length(text.substr(offset_, offset - offset_));
  } else {
    position_.character -= utf16Length(text.substr(offset, offset_ - offset));
  }
  offset_ = offset;
  return position_;
}

std::optional<std::string> pathOfUri(std::string_view uri) {
  if (!uri.starts_with("file:")) return std::nullopt;
  uri.remove_prefix(std::string_view("file:").size());
  // Any other host is part of the path, as in a Windows share.
  for (const std::string_view here : {"///", "//localhost/"}) {
    if (uri.starts_with(here)) uri.remove_prefix(here.size() - 1);
  }
  std::string path;
  for (std::size_t at = 0; at < uri.size(); ++at) {
    const char* digits = uri.data() + at + 1;
    unsigned char byte = 0;
    const bool isEscape =
        uri[at] == '%' && at + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    path += isEscape ? static_cast<char>(byte) : uri[at];
    if (isEscape) at += 2;
  }
#ifdef _WIN32
  if (path.size() > 2 && path[0] == '/' && path[2] == ':') path.erase(0, 1);
#endif
  return path;
}

std::string uriOfPath(std::string_view path) {
  std::string uri = path.starts_with("//") ? "file:" : path.starts_with('/') ? "file://" : "file:///";
  for (const char letter : path) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool isPlain =
        byte < 128 && (std::isalnum(byte) != 0 || std::string_view("/-._~").find(letter) != std::string_view::npos);
    uri += isPlain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

bool isSourceName(std::string_view path) { return hasExtension(path, ".prg"); }
bool isAssemblyName(std::string_view path) { return hasExtension(path, ".asm") || hasExtension(path, ".a"); }

} // namespace pxd::lsp
