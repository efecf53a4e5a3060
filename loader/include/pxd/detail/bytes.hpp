#pragma once

// Reading and writing the fields that binary files are made of. The reader trusts nothing, and throws at the first
// field that is cut off or out of range.

#include <pxd/result.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace pxd::detail {

/// Thrown by readers of binary files, and turned into an `Error` before it leaves the library.
struct Malformed {
  std::uint64_t offset;
  std::string cause;
};

/// Reads little-endian fields from untrusted bytes. `what` names the field if the bytes run out.
class ByteReader {
public:
  explicit ByteReader(std::string_view bytes, std::size_t position = 0) : bytes_(bytes), position_(position) {}

  std::size_t position() const { return position_; }
  std::size_t remaining() const { return bytes_.size() - position_; }

  template <class Unsigned> Unsigned fixed(const char* what) {
    const std::string_view field = bytes(sizeof(Unsigned), what);
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < sizeof(Unsigned); ++i) {
      value |= std::uint64_t{static_cast<std::uint8_t>(field[i])} << (8 * i);
    }
    return static_cast<Unsigned>(value);
  }
  std::string_view bytes(std::uint64_t size, const char* what) {
    if (size > remaining()) failTruncated(what);
    last_ = position_;
    position_ += static_cast<std::size_t>(size);
    return bytes_.substr(last_, static_cast<std::size_t>(size));
  }
  std::string_view zstring(const char* what);

  /// LEB128, at most `limit`.
  std::uint64_t number(const char* what, std::uint64_t limit = UINT64_MAX);
  std::uint32_t number32(const char* what) { return static_cast<std::uint32_t>(number(what, UINT32_MAX)); }
  /// The number of items that follow. Each takes a byte or more, which bounds what a file can make us allocate.
  std::size_t count(const char* what);
  std::string_view text(const char* what) { return bytes(number(what), what); }

  /// Blames the field that was read last.
  [[noreturn]] void fail(std::string cause) const;

private:
  [[noreturn]] void failTruncated(const char* what) const;

  std::string_view bytes_;
  std::size_t position_;
  std::size_t last_ = 0;
};

class ByteWriter {
public:
  template <class Unsigned> void fixed(std::uint64_t value) {
    for (std::size_t i = 0; i < sizeof(Unsigned); ++i) bytes_.push_back(static_cast<char>(value >> (8 * i)));
  }
  void bytes(std::string_view bytes) { bytes_.append(bytes); }
  void zstring(std::string_view text) { bytes_.append(text).push_back('\0'); }
  void number(std::uint64_t value) {
    for (; value >= 128; value >>= 7) bytes_.push_back(static_cast<char>(value | 128));
    bytes_.push_back(static_cast<char>(value));
  }
  void text(std::string_view text) {
    number(text.size());
    bytes(text);
  }

  std::size_t size() const { return bytes_.size(); }
  /// Removes what was written from `start` on, and gives its hash.
  std::uint64_t takeHashFrom(std::size_t start);
  std::string take() { return std::move(bytes_); }

private:
  std::string bytes_;
};

std::uint64_t hashBytes(std::string_view bytes, std::uint64_t seed = 0);

/// For the hash tables whose keys a stranger chooses. It differs from process to process, so no file can be made to
/// crowd one, and no result may depend on the order of such a table.
inline std::uint64_t tableSeed() {
  static const char anchor = 0;
  return reinterpret_cast<std::uintptr_t>(&anchor) * 0x9E3779B97F4A7C15U;
}

} // namespace pxd::detail
