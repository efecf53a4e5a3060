#pragma once

// The protocol names a file by a URI, and a location in it by a line and a count of UTF-16 units. The rest of the
// server works with paths and byte offsets, as the compiler does. These functions convert between the two.

#include <pxd/detail/syntax.hpp>

namespace pxd::lsp {

using syntax::Range;

inline Range rangeOf(std::size_t begin, std::size_t end) {
  return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
}
/// A cursor at either end counts.
inline bool touches(Range range, std::uint32_t offset) { return range.begin <= offset && offset <= range.end; }

/// Both count from 0, and `character` in UTF-16 units.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t character = 0;
};

/// Whether `word` stands in `text`, and not only as part of a longer name.
bool hasWord(std::string_view text, std::string_view word);

std::uint32_t utf16Length(std::string_view text);

/// A position past the end of its line, or of the text, means that end. One inside a character means its start.
/// Lines may end with `\n`, `\r\n` or `\r`.
std::uint32_t offsetAt(std::string_view text, Position position);

/// An editor's text as the compiler wants it, with every position as it was.
std::string withPlainLines(std::string_view text);

/// Turns offsets into positions. It counts on from the last one, so that a very long line is not read again and again.
class Locator {
public:
  explicit Locator(const detail::SourceText& source) : source_(&source) {}
  Position operator()(std::uint32_t offset);

private:
  const detail::SourceText* source_;
  std::uint32_t offset_ = 0;
  Position position_;
};

/// Nothing, unless it is a `file:` URI.
std::optional<std::string> pathOfUri(std::string_view uri);
std::string uriOfPath(std::string_view path);

/// These go by the extension, in either case.
bool isSourceName(std::string_view path);
bool isAssemblyName(std::string_view path);

} // namespace pxd::lsp
