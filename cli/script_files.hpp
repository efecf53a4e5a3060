#pragma once

#include "commands.hpp"

namespace cli {

enum class FileKind : std::uint8_t { binary, assembly };

/// Reads a script of any kind. A file with an unknown extension is taken for what it looks like.
pxd::Result<pxd::VerifiedModule> readScript(const std::string& path);

/// Writes the message to standard error, and gives `scriptError`.
Status report(const pxd::Error& error);
/// Fails if writing `output` would destroy one of `inputs`.
pxd::Result<> checkNotAnInput(const std::string& output, const std::vector<std::string>& inputs);

} // namespace cli
