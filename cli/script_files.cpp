#include "script_files.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace cli {
namespace {

FileKind kindOf(const std::string& path, std::string_view bytes) {
  std::string extension = pxd::detail::fromPath(pxd::detail::toPath(path).extension());
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  if (extension == ".cde") return FileKind::binary;
  if (extension == ".asm" || extension == ".a") return FileKind::assembly;
  return pxd::detail::decodeText(bytes, path) ? FileKind::assembly : FileKind::binary;
}

} // namespace

pxd::Result<pxd::VerifiedModule> readScript(const std::string& path) {
  const pxd::Result<std::string> bytes = pxd::detail::readFile(path);
  if (!bytes) return bytes.error();
  return kindOf(path, *bytes) == FileKind::binary ? pxd::loadModule(*bytes, path) : pxd::assemble(*bytes, path);
}

Status report(const pxd::Error& error) {
  static_cast<void>(std::fflush(stdout));
  fmt::print(stderr, "{}\n", error.message);
  return scriptError;
}

pxd::Result<> checkNotAnInput(const std::string& output, const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs) {
    std::error_code missing;
    if (std::filesystem::equivalent(pxd::detail::toPath(output), pxd::detail::toPath(input), missing)) {
      return pxd::detail::fileError(output,
                                    "this file is also an input, and writing would destroy it; choose another name");
    }
  }
  return {};
}

} // namespace cli
