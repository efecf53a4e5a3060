// The commands that read a script and run nothing.

#include "script_files.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace cli {

Status assemble(const BuildOptions& options) {
  if (const pxd::Result<> safe = checkNotAnInput(options.output, {options.input}); !safe) {
    report(safe.error());
    return wrongCall;
  }
  const pxd::Result<pxd::VerifiedModule> module = readScript(options.input);
  if (!module) return report(module.error());
  const pxd::Result<std::string> bytes =
      pxd::writeModule(*module, options.classic ? pxd::Format::classic : pxd::Format::native);
  if (!bytes) return report(bytes.error());
  const pxd::Result<> written = pxd::detail::replaceFile(options.output, *bytes);
  return written ? success : report(written.error());
}

Status disassemble(const std::string& file) {
  const pxd::Result<pxd::VerifiedModule> module = readScript(file);
  if (!module) return report(module.error());
  fmt::print("{}", pxd::disassemble(*module));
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
