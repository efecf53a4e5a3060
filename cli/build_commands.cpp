// The commands that read a script and run nothing.

#include "console.hpp"
#include "script_files.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/native_source.hpp>
#include <pxd/detail/output_files.hpp>
#include <pxd/detail/text.hpp>

#include <map>

namespace cli {

namespace {

/// Only the files that the module was just made from are read, so a line marker cannot copy another into the output.
std::string listWithSources(const pxd::VerifiedModule& module, const std::vector<std::string>& files) {
  std::map<std::string, pxd::detail::SourceText> texts;
  for (const std::string& file : files) {
    const pxd::Result<std::string> bytes = pxd::detail::readFile(file);
    const pxd::Result<std::string> text = bytes ? pxd::detail::decodeText(*bytes, file) : bytes;
    if (text) texts.try_emplace(file, file, *text);
  }
  return pxd::disassemble(module, [&](const std::string& file, std::uint32_t line) {
    const auto found = texts.find(file);
    if (found == texts.end() || line > found->second.lineOf(found->second.text().size())) return std::string();
    return std::string(found->second.line(line));
  });
}

Status writeNativeFiles(const pxd::Result<pxd::VerifiedModule>& module, const BuildOptions& options,
                        const std::vector<std::string>& inputs) {
  using pxd::detail::fromPath;
  using pxd::detail::toPath;
  std::vector<std::string> paths{options.output};
  for (const std::filesystem::path first = toPath(options.output); paths.size() < options.nativeFiles;) {
    const std::string name =
        fromPath(first.stem()) + "-" + std::to_string(paths.size() + 1) + fromPath(first.extension());
    paths.push_back(fromPath(first.parent_path() / toPath(name)));
    if (const pxd::Result<> safe = pxd::detail::checkNotAnInput(paths.back(), inputs); !safe)
      return report(safe.error());
  }
  const auto texts = module
                         ? pxd::detail::writeNativeSource(*module, fromPath(toPath(options.input).stem()), paths.size())
                         : module.error();
  if (!texts) return report(texts.error());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (const pxd::Result<> written = pxd::detail::replaceFile(paths[i], (*texts)[i]); !written)
      return report(written.error());
  }
  return success;
}

} // namespace

Status build(const BuildOptions& options) {
  pxd::CompileOptions compiling;
  compiling.optimize = options.optimize;
  compiling.target = options.classic ? pxd::Format::classic : pxd::Format::native;
  std::vector<std::string> files;
  const pxd::Result<pxd::VerifiedModule> module = readScript(options.input, compiling, &files);
  if (const pxd::Result<> safe = pxd::detail::checkNotAnInput(options.output, files); !safe) {
    report(safe.error());
    return wrongCall;
  }
  if (!module) return report(module.error());
  const pxd::Result<std::string> bytes =
      options.assembly ? listWithSources(*module, files) : pxd::writeModule(*module, compiling.target);
  if (!bytes) return report(bytes.error());
  // A classic binary leaves out some of what the module had, and it is the binary that the game loads.
  if (options.native)
    return writeNativeFiles(options.classic ? pxd::loadModule(*bytes, options.input) : module, options, files);
  if (options.output.empty()) {
    writeText(stdout, *bytes);
    return success;
  }
  const pxd::Result<> written = pxd::detail::replaceFile(options.output, *bytes);
  return written ? success : report(written.error());
}

Status disassemble(const std::string& file) {
  const pxd::Result<pxd::VerifiedModule> module = readScript(file);
  if (!module) return report(module.error());
  writeText(stdout, pxd::disassemble(*module));
  return success;
}

Status check(const std::vector<std::string>& files) {
  Status status = success;
  for (const std::string& file : files) {
    if (const pxd::Result<pxd::VerifiedModule> module = readScript(file); !module) status = report(module.error());
  }
  return status;
}

} // namespace cli
