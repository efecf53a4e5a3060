#pragma once

#include "output.hpp"
#include "script_files.hpp"
#include "watcher.hpp"

namespace cli {

/// The files of one `pxd run`, each as a module of the demo engine: read, loaded, restored under and reloaded.
class LoadedScripts {
public:
  LoadedScripts(const RunOptions& options, demo::Engine& engine, Output& output)
      : options_(options), engine_(engine), output_(output) {}

  /// Reads every file, and changes nothing.
  pxd::Result<> read(const Warn& warn);
  /// With their imports.
  std::vector<std::string> files() const;
  /// Loads them, or restores the save and reloads them over it.
  pxd::Result<> load();
  /// Reloads those that were saved. One with errors is reported, and stays as it was.
  void reloadChanged();

private:
  struct Script {
    std::string path;
    std::string name;
    pxd::VerifiedModule module;
    std::vector<std::string> files;
    Watcher watcher = {};
  };

  pxd::Result<> restore();
  void showSources(const Script& script);

  const RunOptions& options_;
  demo::Engine& engine_;
  Output& output_;
  std::vector<Script> scripts_;
};

} // namespace cli
