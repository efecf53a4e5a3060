#pragma once

#include "support/game.hpp"

#include <sys/wait.h>

#include <cstdlib>

namespace test {

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

inline std::string shellQuoted(std::string_view text) {
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

/// Runs a shell command in the folder, with the built programs first on the path.
inline Outcome shell(const TemporaryFolder& folder, const std::string& command) {
  const std::string line = "cd " + shellQuoted(folder.path()) + " && PATH=" + shellQuoted(PXD_BINARY_DIR) +
                           ":$PATH && (" + command + ") >.out 2>.err";
  const int status =
      std::system(line.c_str()); // NOLINT(cert-env33-c,concurrency-mt-unsafe): running commands is the point
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), readAll(folder.path(".out")),
          readAll(folder.path(".err"))};
}

} // namespace test
