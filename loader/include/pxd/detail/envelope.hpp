#pragma once

// Every file that pxd writes for itself has the same wrapping: a magic number, the format's version, and the size and
// checksum of the body that follows. So a damaged or foreign file is told from a newer one before any of it is read.

#include <pxd/detail/bytes.hpp>

namespace pxd::detail {

/// A reader that stands at a file's body.
struct BodyReader : ByteReader {
  std::uint32_t version;
};

struct Envelope {
  std::string_view magic;
  std::uint32_t version; ///< The newest that this build reads, and the one that it writes.
  const char* kind;

  bool matches(std::string_view bytes) const;
  std::string seal(std::string_view body) const;
  /// Checks the wrapping. Throws `Malformed`.
  BodyReader open(std::string_view bytes) const;
  /// The same kind of file in an earlier version.
  constexpr Envelope inVersion(std::uint32_t earlier) const { return {magic, earlier, kind}; }

  /// From version 2 on, a body ends with sections, each a tag and its bytes, in the order of their tags. A file has
  /// only those that it needs. This calls `read(tag)` for each, which says whether it knows the tag.
  template <class Read> void readSections(BodyReader& in, Read read) const {
    for (std::uint64_t previous = 0; in.version >= 2 && in.remaining() > 0;) {
      const std::uint64_t tag = in.number("a section's tag");
      if (tag <= std::exchange(previous, tag)) in.fail("the sections are out of order; the file is damaged");
      const std::size_t size = in.count("a section");
      const std::size_t end = in.position() + size;
      if (!read(tag)) failUnknownSection(in, tag);
      if (in.position() != end) in.fail("a section has another size than it says; the file is damaged");
    }
  }
  [[noreturn]] void failUnknownSection(const ByteReader& in, std::uint64_t tag) const;
};

inline constexpr Envelope moduleEnvelope{"\x89PXDC\r\n\x1a", 2, "script binary"};
inline constexpr Envelope saveEnvelope{"\x89PXDS\r\n\x1a", 2, "saved game"};

} // namespace pxd::detail
