#include "script_files.hpp"

#include "console.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <cctype>

namespace cli {
namespace {

enum class FileKind : std::uint8_t { binary, assembly, source };

/// Every routine of an assembly file ends with `.end_function` or `.end_program`, which source has no use for.
bool looksLikeAssembly(std::string_view text) {
  for (std::size_t at = text.find(".end_"); at != std::string_view::npos; at = text.find(".end_", at + 1)) {
    if (at > 0 && std::isspace(static_cast<unsigned char>(text[at - 1])) != 0) return true;
  }
  return false;
}

FileKind kindOf(const std::string& path, std::string_view bytes) {
  const std::string extension = pxd::detail::extensionOf(path);
  if (extension == ".cde") return FileKind::binary;
  if (extension == ".asm" || extension == ".a") return FileKind::assembly;
  if (extension == ".prg") return FileKind::source;
  const pxd::Result<std::string> text = pxd::detail::decodeText(bytes, path);
  return !text ? FileKind::binary : looksLikeAssembly(*text) ? FileKind::assembly : FileKind::source;
}

} // namespace

pxd::Result<pxd::VerifiedModule> readScript(const std::string& path, pxd::CompileOptions options,
                                            std::vector<std::string>* files, const Warn& warn) {
  if (files != nullptr) files->push_back(path);
  const pxd::Result<std::string> bytes = pxd::detail::readFile(path);
  if (!bytes) return bytes.error();
  const FileKind kind = kindOf(path, *bytes);
  if (kind != FileKind::binary) warnOfCodePage(*bytes, path, warn);
  if (kind != FileKind::source)
    return kind == FileKind::binary ? pxd::loadModule(*bytes, path) : pxd::assemble(*bytes, path);

  options = pxd::withDiskImports(std::move(options));
  options.readImport = [files, &warn, read = options.readImport](const std::string& import) {
    if (files != nullptr) files->push_back(import);
    pxd::Result<std::string> imported = read(import);
    if (imported) warnOfCodePage(*imported, import, warn);
    return imported;
  };
  const pxd::Result<pxd::Compiled> compiled = pxd::compile(*bytes, path, options);
  if (!compiled) return compiled.error();
  for (const pxd::Diagnostic& warning : compiled->warnings) warn(warning);
  return compiled->module;
}

void warnOnStandardError(const pxd::Diagnostic& warning) { tell(toString(warning)); }

void warnOfCodePage(std::string_view bytes, const std::string& path, const Warn& warn) {
  if (const auto warning = pxd::detail::checkCodePage(bytes, path)) warn(*warning);
}

Status report(const pxd::Error& error) {
  tell(error.message);
  return scriptError;
}

} // namespace cli
