#include <pxd/detail/bytes.hpp>

#include <fmt/core.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

namespace pxd::detail {

std::uint64_t hashBytes(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::uint64_t ByteWriter::takeHashFrom(std::size_t start) {
  const std::uint64_t hash = hashBytes(std::string_view(bytes_).substr(start));
  bytes_.resize(start);
  return hash;
}

void ByteReader::fail(std::string cause) const { throw Malformed{last_, std::move(cause)}; }

void ByteReader::failTruncated(const char* what) const {
  throw Malformed{position_, fmt::format("the file ends in the middle of {}; it is truncated or damaged", what)};
}

std::string_view ByteReader::zstring(const char* what) {
  const std::size_t end = bytes_.find('\0', position_);
  if (end == std::string_view::npos) failTruncated(what);
  const std::string_view field = bytes(end - position_ + 1, what);
  return field.substr(0, field.size() - 1);
}

std::uint64_t ByteReader::number(const char* what, std::uint64_t limit) {
  last_ = position_;
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 64; shift += 7) {
    if (remaining() == 0) failTruncated(what);
    const auto byte = static_cast<std::uint8_t>(bytes_[position_++]);
    value |= std::uint64_t{byte & 127U} << shift;
    if (value > limit) break;
    if (byte < 128) return value;
  }
  fail(fmt::format("{} is out of range", what));
}

std::size_t ByteReader::count(const char* what) {
  const std::uint64_t value = number(what);
  if (value > remaining()) failTruncated(what);
  return static_cast<std::size_t>(value);
}

} // namespace pxd::detail
