#pragma once

#include <pxd/log.hpp>
#include <pxd/script_manager.hpp>

namespace pxd::debug {
class Adapter;
} // namespace pxd::debug

namespace cli {

/// Exit statuses.
enum Status : int { success = 0, scriptError = 1, wrongCall = 2 };

struct NamedFile {
  std::string name; ///< Of its module.
  std::string path;
};

struct RunOptions {
  std::vector<std::string> files;
  std::vector<NamedFile> namedFiles;
  std::optional<double> frameMs;
  std::optional<double> fps;
  std::optional<std::uint64_t> frames;
  std::uint32_t budget = 128;
  std::optional<std::uint64_t> seed;
  pxd::Tier tier = pxd::Tier::fast;
  std::string events;
  std::string trace;
  std::optional<pxd::LogLevel> logLevel;
  std::string logFile;
  bool logJson = false;
  std::uint64_t frameBudget = pxd::unlimited;
  std::string save;
  std::string restore;
  bool dropUnlisted = false;
  bool watch = false;
  bool optimize = true;
  bool profile = false;
  bool profileLines = true;
  std::string profileTrace;
  std::optional<std::uint16_t> debugPort;
  bool debugWait = false;
  bool interactive = false; ///< Of a launch: it waits for the console while there is something to rouse.
};

struct BuildOptions {
  std::string input;
  std::string output;
  bool classic = false;
  bool optimize = true;
  bool native = false;
  std::uint32_t nativeFiles = 1;
  bool assembly = false; ///< Write assembly beside its source lines, and no binary.
};

/// With an `adapter`, the run answers its launch, and shows its output there.
Status run(const RunOptions& options, pxd::debug::Adapter* adapter = nullptr);
/// Whether a signal has ended a run.
bool wasInterrupted();
Status serveDebugAdapter();
Status build(const BuildOptions& options);
Status disassemble(const std::string& file);
Status inspect(const std::string& file, bool asJson);
Status check(const std::vector<std::string>& files);

} // namespace cli
