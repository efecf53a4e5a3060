#pragma once

// The framing that the Language Server Protocol and the Debug Adapter Protocol share: header lines, of which
// `Content-Length` is required, then an empty line, then so many bytes.

#include <pxd/result.hpp>

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace pxd::protocol {

/// `body` with its header.
inline std::string withHeader(std::string_view body) {
  return ("Content-Length: " + std::to_string(body.size()) + "\r\n\r\n").append(body);
}

/// Cuts a stream into messages. Call `next` after each `feed` until it has nothing, and no more than one message and
/// one piece are ever held.
class MessageReader {
public:
  static constexpr std::size_t largestHeader = 1024;

  explicit MessageReader(std::size_t largestBody) : largestBody_(largestBody) {}

  /// Holds from the next header on.
  void setLargestBody(std::size_t bytes) { largestBody_ = bytes; }

  /// Takes the next bytes of the stream, which may be cut anywhere.
  void feed(std::string_view bytes) {
    buffer_.erase(0, std::exchange(taken_, 0));
    buffer_.append(bytes);
  }

  /// The next body, or nothing if it has not all arrived. After an error nobody can tell where a message begins, so
  /// every later call repeats it. An error never quotes the stream.
  Result<std::optional<std::string>> next() {
    if (!length_) {
      const std::string_view header = unread().substr(0, largestHeader);
      const std::size_t end = header.find("\r\n\r\n");
      if (end == std::string_view::npos) {
        if (header.size() == largestHeader)
          return Error{"a message's header is longer than " + std::to_string(largestHeader) + " bytes"};
        return std::optional<std::string>();
      }
      const Result<std::size_t> length = lengthIn(header.substr(0, end + 2));
      if (!length) return length.error();
      length_ = *length;
      taken_ += end + 4;
    }
    if (unread().size() < *length_) return std::optional<std::string>();
    std::optional<std::string> body(unread().substr(0, *length_));
    taken_ += *std::exchange(length_, std::nullopt);
    return body;
  }

  /// Whether a part of a message is waiting for the rest.
  bool isInMessage() const { return length_ || !unread().empty(); }

private:
  std::string_view unread() const { return std::string_view(buffer_).substr(taken_); }

  /// Each line of `header` has its line break.
  Result<std::size_t> lengthIn(std::string_view header) const {
    std::optional<std::size_t> length;
    while (!header.empty()) {
      const std::string_view line = header.substr(0, header.find("\r\n"));
      header.remove_prefix(line.size() + 2);
      const std::size_t colon = line.find(':');
      if (colon == std::string_view::npos || line.find_first_of(" \n") < colon)
        return Error{"a message's header has a line that is not 'Name: value'"};
      if (!isLengthField(line.substr(0, colon))) continue;
      if (length) return Error{"a message has Content-Length twice"};

      std::string_view value = line.substr(colon + 1);
      value.remove_prefix(std::min(value.find_first_not_of(" \t"), value.size()));
      value = value.substr(0, value.find_last_not_of(" \t") + 1);
      if (value.empty() || value.find_first_not_of("0123456789") != std::string_view::npos)
        return Error{"a message's Content-Length is not a number"};
      const auto parsed = std::from_chars(value.data(), value.data() + value.size(), length.emplace());
      if (parsed.ec != std::errc() || *length > largestBody_)
        return Error{"a message is larger than " + std::to_string(largestBody_) + " bytes"};
    }
    if (!length) return Error{"a message has no Content-Length"};
    return *length;
  }

  static bool isLengthField(std::string_view name) {
    constexpr std::string_view wanted = "content-length";
    return std::equal(name.begin(), name.end(), wanted.begin(), wanted.end(),
                      [](char has, char lower) { return (has >= 'A' && has <= 'Z' ? has - 'A' + 'a' : has) == lower; });
  }

  std::string buffer_;
  std::size_t taken_ = 0;
  std::size_t largestBody_;
  std::optional<std::size_t> length_; ///< Of the body whose header has been taken.
};

} // namespace pxd::protocol
