#pragma once

#include "output.hpp"
#include "saved_modules.hpp"
#include "script_files.hpp"
#include "watcher.hpp"

#include <set>

namespace cli {

/// The files of one `pxd run`, each as a module of the demo engine: read, loaded, restored under and reloaded.
class LoadedScripts {
public:
  LoadedScripts(const RunOptions& options, demo::Engine& engine, Output& output)
      : options_(options), engine_(engine), output_(output) {}

  /// Reads every file, and those of the modules that they import. It changes nothing.
  pxd::Result<> read(const Warn& warn);
  /// With their imports.
  std::vector<std::string> files() const;
  /// Those of the files, and then any others that are loaded.
  std::vector<pxd::VerifiedModule> modules() const;
  /// Loads them, or restores the save and reloads them over it.
  pxd::Result<> load();
  /// Reloads those that were saved. One with errors is reported, and stays as it was.
  void reloadChanged();

private:
  using Clock = std::chrono::steady_clock;

  struct Script {
    std::string path;
    std::string name;
    pxd::VerifiedModule module;
    std::vector<std::string> files;
    Watcher watcher = {};
    std::set<std::string> blankFiles = {};        ///< Among those that `module` was made from.
    std::optional<pxd::VerifiedModule> next = {}; ///< Read, and to be reloaded at `nextDue`.
    Clock::time_point nextDue = {};
  };

  pxd::Result<> add(const NamedFile& file, const Warn& warn);
  std::optional<std::size_t> indexOf(std::string_view module) const;
  void putImportsFirst();
  pxd::Result<> reloadTogether(const std::vector<Script*>& scripts);
  void noteFiles(Script& script);
  void nameTheRest(const std::vector<std::string>& taken);
  /// With `--tier native`, for all that `modules` gives.
  pxd::Result<> buildNativeCode() const;
  pxd::Result<> restore();
  pxd::Result<> loadOverSave();
  /// Names the save's modules that no file stands for, and unloads them if that is asked.
  pxd::Result<> settleUnlisted(const std::vector<NamedModule>& saved);
  void readAgain(Script& script);
  static void keepAsItWas(const Script& script, const pxd::Error& cause);

  const RunOptions& options_;
  demo::Engine& engine_;
  Output& output_;
  std::vector<Script> scripts_;
};

} // namespace cli
