#pragma once

#include <pxd/result.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace pxd::detail {

/// Turns a file as people save it (UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends) into UTF-8 with `\n`.
/// Fails on a file that is not text.
Result<std::string> decodeText(std::string_view bytes, std::string_view file);

/// A warning at the first byte that `decodeText` would read as Windows-1252, since no file says which code page it has.
std::optional<Diagnostic> checkCodePage(std::string_view bytes, std::string_view file);

/// Valid UTF-8 is kept, and any other byte is read as Windows-1252.
std::string toValidUtf8(std::string_view bytes);

/// One line that is safe for a terminal or a log: control characters and stray bytes become escapes.
/// Those in `keep` stay as they are.
std::string printable(std::string_view text, std::string_view keep = {});

/// An error that is about no file.
inline Error plainError(std::string_view message) { return {printable(message)}; }

/// A string literal that reads back as `text`: `"..."` if that can hold it, otherwise `$"..."`.
std::string quote(std::string_view text);

/// Reads the escape at the start of `text`, which is a backslash, and appends what it stands for.
/// Gives its length, or 0 if it is not an escape.
std::size_t readEscape(std::string_view text, std::string& value);
inline constexpr std::string_view escapeHelp = R"(the escapes are \n \t \r \0 \\ \" \{ \} \xFF and \u{1F525})";

constexpr bool startsCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; }
std::size_t countCharacters(std::string_view text);
/// The bytes of the first character of a text that is not empty.
std::string_view firstCharacter(std::string_view text);

/// The length of the space at the start of `text`, including the kinds that documents use. 0 if there is none.
std::size_t spaceLength(std::string_view text);
/// Says why the first character of `text` has no place in a script, and what to type in its place.
std::string explainStrayCharacter(std::string_view text);

/// `1 value`, `2 values`.
std::string plural(std::size_t count, std::string_view noun);

/// Finds the known name that a mistyped one is closest to.
class Suggestion {
public:
  explicit Suggestion(std::string_view typed);

  void consider(std::string_view known);
  const std::string& best() const { return best_; }
  /// `; did you mean 'x'?`, or else `otherwise`.
  std::string hint(std::string_view otherwise = {}) const;

private:
  std::string_view typed_;
  std::string best_;
  std::size_t distance_;
};

/// A decoded text file, which can point at places in itself.
class SourceText {
public:
  SourceText(std::string name, std::string text);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }

  /// Lines count from 1.
  std::uint32_t lineOf(std::size_t offset) const;
  std::string_view line(std::uint32_t number) const;
  Diagnostic diagnose(Severity severity, std::size_t offset, std::size_t length, std::string_view message) const;

private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> lineStarts_;
};

} // namespace pxd::detail
