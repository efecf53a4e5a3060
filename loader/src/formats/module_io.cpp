#include "formats/formats.hpp"

#include <pxd/detail/envelope.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

Error explainForeign(std::string_view bytes, std::string_view origin) {
  if (bytes.empty()) return detail::fileError(origin, 0, "the file is empty");
  const std::string_view kind = detail::guessKind(bytes);
  if (kind == "text") {
    return detail::fileError(
        origin, 0,
        "this is text, not a script binary; source belongs in a .prg file and assembly in a .asm file, "
        "and 'pxd compile' or 'pxd asm' makes a binary of them");
  }
  if (kind.empty()) return detail::fileError(origin, 0, "this is not a script binary: it starts like neither format");
  return detail::fileError(origin, 0, fmt::format("this is {}, not a script binary", kind));
}

} // namespace

Result<Module> readModule(std::string_view bytes, std::string_view origin) {
  const bool native = detail::moduleEnvelope.matches(bytes);
  const bool classic = !bytes.empty() && static_cast<unsigned char>(bytes[0]) <= 3;
  if (!native && !classic) return explainForeign(bytes, origin);
  try {
    Module module = native ? detail::readNative(bytes) : detail::readClassic(bytes);
    module.origin = origin;
    return module;
  } catch (const detail::Malformed& malformed) {
    if (classic && detail::guessKind(bytes) == "WebAssembly") return explainForeign(bytes, origin);
    return detail::fileError(origin, malformed.offset, malformed.cause);
  }
}

Result<VerifiedModule> loadModule(std::string_view bytes, std::string_view origin, std::uint64_t sizeLimit) {
  if (const Result<> size = detail::checkFileSize(origin, bytes.size(), sizeLimit); !size) return size.error();
  Result<Module> module = readModule(bytes, origin);
  if (!module) return module.error();
  return verify(std::move(*module));
}

Result<VerifiedModule> loadModuleFile(const std::string& path, std::uint64_t sizeLimit) {
  const Result<std::string> bytes = detail::readFile(path, sizeLimit);
  if (!bytes) return bytes.error();
  return loadModule(*bytes, path, sizeLimit);
}

Result<std::string> writeModule(const VerifiedModule& module, Format format) {
  if (format == Format::classic) return detail::writeClassic(module.module());
  return detail::writeNative(module.module());
}

} // namespace pxd
