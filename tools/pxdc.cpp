// What pxd_add_scripts runs during a game's build. It needs only the compiler and the assembler, so a project that
// embeds pxd does not have to build the whole command line.
//
//   pxdc IN OUT DEPFILE native|classic

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>
#include <pxd/detail/files.hpp>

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

pxd::Result<pxd::VerifiedModule> translate(const std::string& input, pxd::Format format, std::string& dependencies) {
  if (const auto extension = toPath(input).extension(); extension == ".asm" || extension == ".a")
    return pxd::assembleFile(input);
  pxd::CompileOptions options = pxd::withDiskImports({.target = format});
  options.readImport = [&dependencies, read = options.readImport](const std::string& path) {
    dependencies += " " + escaped(path);
    return read(path);
  };
  const pxd::Result<pxd::Compiled> compiled = pxd::compileFile(input, options);
  if (!compiled) return compiled.error();
  for (const pxd::Diagnostic& warning : compiled->warnings) tell(toString(warning));
  return compiled->module;
}

pxd::Result<> build(const std::string& input, const std::string& output, const std::string& depfile,
                    pxd::Format format) {
  std::string dependencies = escaped(output) + ": " + escaped(input);
  const pxd::Result<pxd::VerifiedModule> module = translate(input, format, dependencies);
  if (!module) return module.error();
  const pxd::Result<std::string> bytes = pxd::writeModule(*module, format);
  if (!bytes) return bytes.error();
  const pxd::Result<> listed = pxd::detail::replaceFile(depfile, dependencies + '\n');
  return listed ? pxd::detail::replaceFile(output, *bytes) : listed;
}

} // namespace

int main(int argc, char** argv) try {
  if (argc != 5) {
    tell("usage: pxdc IN OUT DEPFILE native|classic; to compile by hand, use 'pxd compile'");
    return 2;
  }
  const pxd::Result<> built = build(
      argv[1], argv[2], argv[3], std::string_view(argv[4]) == "classic" ? pxd::Format::classic : pxd::Format::native);
  if (!built) tell(built.error().message);
  return built ? 0 : 1;
} catch (const std::exception& exception) {
  static_cast<void>(std::fprintf(stderr, "pxdc: error: %s\n", exception.what()));
  return 1;
}
