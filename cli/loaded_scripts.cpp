#include "loaded_scripts.hpp"

#include <pxd/detail/code_versions.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace cli {
namespace {

void tell(const pxd::ReloadReport& report) {
  static_cast<void>(std::fflush(stdout));
  fmt::print(stderr, "{}\n", toString(report));
}

} // namespace

/// Files with the same stem get the names `door`, `door-2`, and so on.
pxd::Result<> LoadedScripts::read(const Warn& warn) {
  std::set<std::string> names;
  for (const std::string& path : options_.files) {
    std::vector<std::string> files;
    const pxd::Result<pxd::VerifiedModule> module = readScript(path, {.optimize = options_.optimize}, &files, warn);
    if (!module) return module.error();
    const std::string stem = pxd::detail::fromPath(pxd::detail::toPath(path).stem());
    std::string name = stem;
    for (int count = 2; !names.insert(name).second; ++count) name = fmt::format("{}-{}", stem, count);
    scripts_.push_back({path, name, *module, files});
    scripts_.back().watcher.watch(files);
    showSources(scripts_.back());
  }
  return {};
}

std::vector<std::string> LoadedScripts::files() const {
  std::vector<std::string> all;
  for (const Script& script : scripts_) all.insert(all.end(), script.files.begin(), script.files.end());
  return all;
}

void LoadedScripts::showSources(const Script& script) {
  if (script.module.module().codePosition) return;
  for (const std::string& file : script.files) output_.addSource(file);
}

pxd::Result<> LoadedScripts::load() {
  if (!options_.restore.empty()) return restore();
  for (const Script& script : scripts_) {
    const pxd::Result<std::string> loaded = engine_.scripts().load(script.module, script.name);
    if (!loaded) return loaded.error();
  }
  return {};
}

pxd::Result<> LoadedScripts::restore() {
  pxd::ScriptManager& manager = engine_.scripts();
  if (const pxd::Result<pxd::Restored> restored = engine_.restoreFromFile(options_.restore); !restored)
    return restored.error();
  // A single file is the new version of a save's single module, whatever it is called now.
  if (const std::vector<std::string> saved = manager.modules(); saved.size() == 1 && scripts_.size() == 1)
    scripts_[0].name = saved[0];
  for (const Script& script : scripts_) {
    const auto reloaded = pxd::observe::loadOrReload(manager, script.module, script.name);
    if (!reloaded) return reloaded.error();
    if (reloaded->has_value()) tell(**reloaded);
  }
  return {};
}

void LoadedScripts::reloadChanged() {
  for (Script& script : scripts_) {
    if (!script.watcher.hasChanged()) continue;
    script.files.clear();
    const pxd::Result<pxd::VerifiedModule> module =
        readScript(script.path, {.optimize = options_.optimize}, &script.files);
    script.watcher.watch(script.files);
    const pxd::Result<pxd::ReloadReport> reloaded =
        module ? engine_.scripts().reload(*module, script.name) : module.error();
    if (!reloaded) {
      report(reloaded.error());
      fmt::print(stderr, "'{}' was not reloaded, and goes on as it was\n", pxd::detail::printable(script.name));
      continue;
    }
    script.module = *module;
    showSources(script);
    tell(*reloaded);
  }
}

} // namespace cli
