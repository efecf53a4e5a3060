#include <pxd/detail/envelope.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {

bool Envelope::matches(std::string_view bytes) const {
  return !bytes.empty() && (bytes.starts_with(magic) || magic.starts_with(bytes));
}

std::string Envelope::seal(std::string_view body) const {
  ByteWriter out;
  out.bytes(magic);
  out.fixed<std::uint32_t>(version);
  out.fixed<std::uint64_t>(body.size());
  out.fixed<std::uint64_t>(hashBytes(body));
  out.bytes(body);
  return out.take();
}

BodyReader Envelope::open(std::string_view bytes) const {
  ByteReader in(bytes);
  if (in.bytes(magic.size(), "the header") != magic) in.fail(fmt::format("this is not a {}", kind));
  const auto found = in.fixed<std::uint32_t>("the header");
  if (found == 0) in.fail("the format version is 0; the file is damaged");
  if (found > version) {
    in.fail(fmt::format("this {} has format version {}, and this pxd reads up to {}; use a newer pxd", kind, found,
                        version));
  }
  const auto size = in.fixed<std::uint64_t>("the header");
  const auto checksum = in.fixed<std::uint64_t>("the header");
  if (size > in.remaining()) {
    throw Malformed{bytes.size(),
                    fmt::format("the file is truncated: it lacks {}", plural(size - in.remaining(), "byte"))};
  }
  if (size < in.remaining()) throw Malformed{in.position() + size, "the file goes on after its end; it is damaged"};
  if (hashBytes(bytes.substr(in.position())) != checksum) in.fail("the checksum does not match; the file is damaged");
  return {in, found};
}

void Envelope::failUnknownSection(const ByteReader& in, std::uint64_t tag) const {
  in.fail(fmt::format("this {} has a section of kind {}, which this pxd does not know; use a newer pxd", kind, tag));
}

} // namespace pxd::detail
