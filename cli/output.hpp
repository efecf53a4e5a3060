#pragma once

#include "engine/engine.hpp"

#include <pxd/detail/text.hpp>

#include <fstream>

namespace cli {

/// What `pxd run` shows of a game: the lines that the player reads, the trace, and faults.
class Output {
public:
  /// `path` is that of `--trace`.
  pxd::Result<> openTrace(const std::string& path);
  void write(const demo::Effect& effect);
  /// Writes the fault to standard error, with the source's line if its file is one of `sources`.
  void writeFault(const pxd::Fault& fault);
  /// Lets faults quote the file. Names inside a binary are not followed, since a stranger may have chosen them.
  void addSource(const std::string& path) { sources_[path].reset(); }

  /// Fails if the trace could not be written.
  pxd::Result<> flush();

private:
  const pxd::detail::SourceText* source(const std::string& path);

  std::string tracePath_;
  std::ofstream traceFile_;
  std::map<std::string, std::optional<pxd::detail::SourceText>> sources_;
};

} // namespace cli
