#pragma once

// A module is named after its file's stem, and a second `main` becomes `main-2`. So a name says nothing of which
// `main.prg` a save's module came from. The save does hold each path as it was typed, though not the folder that it was
// typed in, and it holds the code. These are the evidence by which files find their modules again.

#include <pxd/verifier.hpp>

namespace cli {

/// Its file is the module's `origin`.
struct NamedModule {
  std::string name;
  pxd::VerifiedModule module;
};

std::string stemOf(const std::string& path);

/// Gives each file that has no name yet that of its module in the save, if there is one. Fails where the evidence does
/// not decide. The result has a warning for each file that may be taken for the wrong module.
pxd::Result<std::vector<std::string>> findSavedModules(std::vector<NamedModule>& files,
                                                       const std::vector<NamedModule>& saved);

} // namespace cli
