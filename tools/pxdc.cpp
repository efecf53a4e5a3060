// What pxd_add_scripts runs during a game's build. It needs only pxd's libraries, so a project that embeds pxd does not
// have to build the whole command line.
//
//   pxdc IN OUT DEPFILE native|classic [CPP...]
//
// The word chooses the binary's format. With further files, the module's native code is spread over those.

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>
#include <pxd/detail/native_source.hpp>
#include <pxd/detail/output_files.hpp>
#include <pxd/detail/text.hpp>

#include <cstdio>

namespace {

using pxd::detail::toPath;

/// As Make and Ninja read a path.
std::string escaped(const std::string& path) {
  std::string text;
  for (const char letter : pxd::detail::fromPath(std::filesystem::absolute(toPath(path)))) {
    text += letter == ' ' || letter == '#' ? "\\" : letter == '$' ? "$" : "";
    text += letter == '\\' ? '/' : letter;
  }
  return text;
}

void tell(const std::string& message) { static_cast<void>(std::fputs((message + '\n').c_str(), stderr)); }

int fail(const pxd::Error& error, int status = 1) {
  tell(error.message);
  return status;
}

pxd::Result<std::string> warnOfCodePage(pxd::Result<std::string> bytes, const std::string& path) {
  if (const auto warning = bytes ? pxd::detail::checkCodePage(*bytes, path) : std::nullopt) tell(toString(*warning));
  return bytes;
}

/// Adds the imports to `inputs`.
pxd::Result<pxd::VerifiedModule> translate(const std::string& input, pxd::Format format,
                                           std::vector<std::string>& inputs) {
  const std::string extension = pxd::detail::extensionOf(input);
  if (extension == ".cde") return pxd::loadModuleFile(input);
  const pxd::Result<std::string> text = warnOfCodePage(pxd::detail::readFile(input), input);
  if (!text) return text.error();
  if (extension == ".asm" || extension == ".a") return pxd::assemble(*text, input);
  pxd::CompileOptions options = pxd::withDiskImports({.target = format});
  options.readImport = [&inputs, read = options.readImport](const std::string& path) {
    inputs.push_back(path);
    return warnOfCodePage(read(path), path);
  };
  const pxd::Result<pxd::Compiled> compiled = pxd::compile(*text, input, options);
  if (!compiled) return compiled.error();
  for (const pxd::Diagnostic& warning : compiled->warnings) tell(toString(warning));
  return compiled->module;
}

pxd::Result<> checkApart(const std::string& output, const std::string& depfile,
                         const std::vector<std::string>& inputs) {
  for (const std::string& path : {output, depfile}) {
    if (pxd::Result<> safe = pxd::detail::checkNotAnInput(path, inputs); !safe) return safe;
  }
  std::error_code missing;
  if (!pxd::detail::isSameFile(output, depfile) || std::filesystem::is_character_file(toPath(output), missing))
    return {};
  return pxd::detail::fileError(output, "OUT and DEPFILE would both write to this file; give each a file of its own");
}

/// The code is made from the binary, since a classic one leaves out some of what the module had.
pxd::Result<> writeNativeFiles(std::string_view binary, const std::string& name,
                               const std::vector<std::string>& paths) {
  const pxd::Result<pxd::VerifiedModule> module = pxd::loadModule(binary, name);
  const auto texts = module ? pxd::detail::writeNativeSource(*module, name, paths.size()) : module.error();
  pxd::Result<> written = texts ? pxd::Result<>() : texts.error();
  for (std::size_t i = 0; i < paths.size() && written; ++i) written = pxd::detail::replaceFile(paths[i], (*texts)[i]);
  return written;
}

/// Gives the exit status.
int build(const std::string& input, const std::string& output, const std::string& depfile, pxd::Format format,
          const std::vector<std::string>& nativeFiles) {
  std::vector<std::string> inputs{input};
  const pxd::Result<pxd::VerifiedModule> module = translate(input, format, inputs);
  if (const pxd::Result<> apart = checkApart(output, depfile, inputs); !apart) return fail(apart.error(), 2);
  for (const std::string& path : nativeFiles) {
    if (const pxd::Result<> apart = pxd::detail::checkNotAnInput(path, inputs); !apart) return fail(apart.error(), 2);
  }
  const pxd::Result<std::string> bytes = module ? pxd::writeModule(*module, format) : module.error();
  if (!bytes) return fail(bytes.error());
  std::string dependencies = escaped(output) + ":";
  for (const std::string& path : inputs) dependencies += " " + escaped(path);
  pxd::Result<> written = pxd::detail::replaceFile(depfile, dependencies + '\n');
  if (written && !nativeFiles.empty())
    written = writeNativeFiles(*bytes, pxd::detail::fromPath(toPath(output).stem()), nativeFiles);
  if (written) written = pxd::detail::replaceFile(output, *bytes);
  return written ? 0 : fail(written.error());
}

} // namespace

int main(int argc, char** argv) try {
  const std::string_view format = argc >= 5 ? argv[4] : "";
  if (format != "native" && format != "classic") {
    tell("usage: pxdc IN OUT DEPFILE native|classic [CPP...]; to compile by hand, use 'pxd compile'");
    return 2;
  }
  return build(argv[1], argv[2], argv[3], format == "classic" ? pxd::Format::classic : pxd::Format::native,
               {argv + 5, argv + argc});
} catch (const std::exception& exception) {
  tell("pxdc: error: " + pxd::detail::printable(exception.what()));
  return 1;
}
