#pragma once

#include "commands.hpp"

#include <pxd/compiler.hpp>

namespace cli {

using Warn = std::function<void(const pxd::Diagnostic& warning)>;
void warnOnStandardError(const pxd::Diagnostic& warning);

/// Reads a script of any kind, and passes its warnings on. A file with an unknown extension is taken for
/// what it looks like. `files` receives the paths that it was made from, even if it fails.
pxd::Result<pxd::VerifiedModule> readScript(const std::string& path, pxd::CompileOptions options = {},
                                            std::vector<std::string>* files = nullptr,
                                            const Warn& warn = warnOnStandardError);

/// Writes the message to standard error, and gives `scriptError`.
Status report(const pxd::Error& error);

/// Warns if a text file is read as Windows-1252, which may be the wrong guess.
void warnOfCodePage(std::string_view bytes, const std::string& path, const Warn& warn);

} // namespace cli
