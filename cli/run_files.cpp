#include "run_files.hpp"

#include <pxd/detail/output_files.hpp>

#include <fmt/core.h>

#ifndef _WIN32
#include <fcntl.h>
#endif

namespace cli {
namespace {

using pxd::detail::descriptorOf;

constexpr const char* standardOutput = "/dev/stdout";

struct Destination {
  enum Manner : std::uint8_t { whole, lines, appendedLines };

  std::string_view writer;
  std::string path;
  Manner manner = whole;
};

Destination::Manner mannerOf([[maybe_unused]] int descriptor) {
#ifndef _WIN32
  if ((fcntl(descriptor, F_GETFL) & O_APPEND) != 0) return Destination::appendedLines;
#endif
  return Destination::lines;
}

/// Lines can share whatever puts each after the last. A terminal or `/dev/null` takes anything.
bool clash(const Destination& a, const Destination& b) {
  if (!pxd::detail::isSameFile(a.path, b.path)) return false;
  std::error_code missing;
  const std::filesystem::file_status status = std::filesystem::status(pxd::detail::toPath(a.path), missing);
  if (is_character_file(status)) return false;
  if (a.manner == Destination::whole || b.manner == Destination::whole) return true;
  if (a.path == standardOutput && b.path == standardOutput) return false; // Also where no such path exists.
  const bool bothAppend = a.manner == Destination::appendedLines && b.manner == Destination::appendedLines;
  return !is_other(status) && !bothAppend && !(descriptorOf(a.path) && descriptorOf(b.path));
}

} // namespace

pxd::Result<> checkOutputsAreApart(const RunOptions& options, std::vector<std::string> scripts) {
  std::vector<std::string> inputs = std::move(scripts);
  inputs.push_back(options.events);
  const std::vector<Destination> outputs{
      {"--save", options.save, Destination::whole},
      {"--trace", options.trace == "-" ? standardOutput : options.trace, Destination::lines},
      {"--log-file", options.logFile, Destination::appendedLines},
      {"--profile-trace", options.profileTrace, Destination::whole}};
  std::vector<Destination> others{{"standard error", "/dev/stderr", mannerOf(2)}};
  if (!reservesStandardOutput(options)) others.push_back({"standard output", standardOutput, mannerOf(1)});
  for (const Destination& output : outputs) {
    if (pxd::Result<> safe = pxd::detail::checkNotAnInput(output.path, inputs); !safe) return safe;
    for (const Destination& other : others) {
      if (!clash(output, other)) continue;
      return pxd::detail::fileError(output.path,
                                    fmt::format("{} and {} would both write to this file; give each a file of its own",
                                                other.writer, output.writer));
    }
    others.push_back(output);
    // Only the save may take the place of the save that the run goes on from.
    inputs.push_back(options.restore);
  }
  return {};
}

pxd::Result<> checkLateOutputs(const RunOptions& options) {
  for (const std::string& path : {options.save, options.profileTrace}) {
    if (path.empty()) continue;
    if (pxd::Result<> possible = pxd::detail::checkReplaceable(path); !possible) return possible;
  }
  return {};
}

bool reservesStandardOutput(const RunOptions& options) {
  return descriptorOf(options.save) == 1 || descriptorOf(options.profileTrace) == 1;
}

} // namespace cli
