#pragma once

// Builds generated code with the system's compiler, and loads it into this process. `pxd run --tier native` and the
// tests use it; a game compiles that code into itself instead.

#include <pxd/result.hpp>

#include <filesystem>

namespace pxd::detail {

struct NativeBuild {
  std::vector<std::string> sources; ///< Each is compiled by itself, and several at once.
  std::vector<std::string> flags = {"-O2", "-fno-tree-slp-vectorize"};
  std::filesystem::path cache = {}; ///< The user's, unless given.
};

/// Modules that are loaded afterwards find their code. It stays until the process ends.
Result<> buildAndLoadNative(const NativeBuild& build);

} // namespace pxd::detail
