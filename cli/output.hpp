#pragma once

#include "engine/engine.hpp"

#include <pxd/detail/output_files.hpp>
#include <pxd/detail/text.hpp>

namespace cli {

/// What `pxd run` shows of a game: the lines that the player reads, the trace, and faults.
class Output {
public:
  /// `tracePath` is that of `--trace`, and `lines` takes what the player reads.
  Output(std::string tracePath, std::FILE* lines);

  /// This empties the file, so it waits until the run is sure to start. Earlier effects are kept for it.
  pxd::Result<> openTrace();
  void write(const demo::Effect& effect);
  /// Writes the fault to standard error, with the source's line if its file is one of `sources`.
  void writeFault(const pxd::Fault& fault);
  /// Lets faults quote the file. Names inside a binary are not followed, since a stranger may have chosen them.
  void addSource(const std::string& path) { sources_[path].reset(); }

  /// Fails if the trace could not be written.
  pxd::Result<> flush();

private:
  const pxd::detail::SourceText* source(const std::string& path);
  void writeTrace(std::string_view text);

  std::string tracePath_;
  std::FILE* lines_;
  bool traceIsOnConsole_;
  pxd::detail::File traceFile_;
  std::string earlyTrace_;
  std::error_code traceFailure_;
  std::map<std::string, std::optional<pxd::detail::SourceText>> sources_;
};

} // namespace cli
