#include "generate/generator.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

/// Offsets into a source have 32 bits, and decoding may triple its size.
constexpr std::uint64_t largestSource = std::uint64_t{1} << 30;

/// A relative path stays relative, which keeps the machine's folders out of a binary's line table.
std::string locateOnDisk(const std::string& path) {
  const std::filesystem::path given = detail::toPath(path);
  std::error_code missing;
  std::filesystem::path real = std::filesystem::canonical(given, missing);
  if (!missing && given.is_relative()) real = std::filesystem::proximate(real, missing);
  return missing ? std::string() : detail::fromPath(real);
}

/// Only the verifier measures how deep a struct goes, and how large a first value is with those of all inside it.
void blameDeclaration(const Error& error, syntax::Analysis& analysis) {
  for (const syntax::Symbol* declaration : analysis.declarations) {
    const std::size_t at = error.message.find(fmt::format("'{}' has ", analysis.names[declaration->name.id]));
    const bool isLimit =
        declaration->kind == syntax::Symbol::structure || error.message.find(" parts") != std::string::npos;
    if (at == std::string::npos || !isLimit) continue;
    analysis.report(Severity::error, *declaration->file, declaration->name.range, error.message.substr(at));
    return;
  }
}

bool blamesType(const Error& error, const TypeTable& types) {
  return std::any_of(types.entries.begin(), types.entries.end(), [&](const TypeEntry& entry) {
    return error.message.find(fmt::format("'{}' has ", entry.name)) != std::string::npos;
  });
}

} // namespace

Result<Compiled> compile(std::string_view text, std::string_view file, const CompileOptions& options) {
  if (const std::uint64_t limit = std::min(options.sourceSize, largestSource); text.size() > limit)
    return detail::fileError(file, fmt::format("the file is larger than the sourceSize limit of {} bytes", limit));
  Result<std::string> decoded = detail::decodeText(text, file);
  if (!decoded) return decoded.error();
  const std::unique_ptr<syntax::Analysis> analysis = syntax::analyze(std::move(*decoded), file, options);
  if (analysis->count(Severity::error) > 0) return toError(analysis->diagnostics());

  Module module = syntax::Generator(*analysis, options).generate();
  if (analysis->count(Severity::error) > 0) return toError(analysis->diagnostics());
  module.origin = file;
  const Result<VerifiedModule> verified = verify(std::move(module));
  if (!verified) blameDeclaration(verified.error(), *analysis);
  if (analysis->count(Severity::error) > 0) return toError(analysis->diagnostics());
  if (!verified && blamesType(verified.error(), analysis->types)) return verified.error();
  if (!verified) return Error{verified.error().message + " (this is a fault of the compiler; please report it)"};
  return Compiled{*verified, analysis->diagnostics()};
}

Result<Compiled> compileFile(const std::string& path, CompileOptions options) {
  const Result<std::string> bytes = detail::readFile(path);
  if (!bytes) return bytes.error();
  return compile(*bytes, path, withDiskImports(std::move(options)));
}

CompileOptions withDiskImports(CompileOptions options) {
  if (options.readImport) return options;
  options.readImport = [limit = options.sourceSize](const std::string& path) -> Result<std::string> {
    // Reading a pipe or a device might never end.
    std::error_code missing;
    if (std::filesystem::is_other(detail::toPath(path), missing)) return Error{"it is not an ordinary file"};
    return detail::readFile(path, limit);
  };
  if (!options.locateImport) options.locateImport = locateOnDisk;
  if (options.identifyImport) return options;
  options.identifyImport = [](const std::string& path) {
    std::error_code missing;
    const std::filesystem::path real = std::filesystem::canonical(detail::toPath(path), missing);
    return missing ? path : detail::fromPath(real);
  };
  return options;
}

} // namespace pxd
