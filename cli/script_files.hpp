#pragma once

#include "commands.hpp"

#include <pxd/compiler.hpp>

namespace cli {

/// Reads a script of any kind, and writes its warnings to standard error. A file with an unknown extension is taken for
/// what it looks like. `files` receives the paths that it was made from, even if it fails.
pxd::Result<pxd::VerifiedModule> readScript(const std::string& path, pxd::CompileOptions options = {},
                                            std::vector<std::string>* files = nullptr);

/// Writes the message to standard error, and gives `scriptError`.
Status report(const pxd::Error& error);
/// Fails if writing `output` would destroy one of `inputs`.
pxd::Result<> checkNotAnInput(const std::string& output, const std::vector<std::string>& inputs);

/// Tells standard error if a text file is read as Windows-1252, which may be the wrong guess.
void warnOfCodePage(std::string_view bytes, const std::string& path);

} // namespace cli
