#include "loaded_scripts.hpp"

#include "console.hpp"
#include "module_changes.hpp"

#include <native_builder.hpp>
#include <pxd/detail/code_versions.hpp>
#include <pxd/detail/fingerprint.hpp>
#include <pxd/detail/native_source.hpp>
#include <pxd/detail/output_files.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace cli {
namespace {

using pxd::detail::printable;

/// How long a version that loses something must stay, before it counts as meant and not as half written.
constexpr std::chrono::seconds lossDelay(2);

bool isBlankFile(const std::string& path) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(pxd::detail::toPath(path), missing)) return false;
  const pxd::Result<std::string> bytes = pxd::detail::readFile(path);
  const pxd::Result<std::string> text = bytes ? pxd::detail::decodeText(*bytes, path) : bytes;
  return text && text->find_first_not_of(" \t\n") == std::string::npos;
}

/// Each file with the name that `--module` gives it, if any.
std::vector<NamedFile> listFiles(const RunOptions& options) {
  std::vector<NamedFile> files;
  for (const std::string& path : options.files) files.push_back({"", path});
  for (const NamedFile& named : options.namedFiles) {
    const auto same = std::find_if(files.begin(), files.end(), [&](const NamedFile& each) {
      return each.name.empty() && pxd::detail::isSameFile(each.path, named.path);
    });
    (same != files.end() ? *same : files.emplace_back(named)).name = named.name;
  }
  return files;
}

std::vector<std::string> importedModules(const pxd::VerifiedModule& user) {
  std::vector<std::string> names;
  for (const pxd::Extern& each : user.module().externs) {
    if (each.isImport() && std::find(names.begin(), names.end(), each.module) == names.end())
      names.push_back(each.module);
  }
  return names;
}

/// A source has just read the module's file. For a binary, it is looked for in the same folder.
std::string findModuleFile(const std::string& name, const std::vector<std::string>& filesOfUser) {
  for (std::size_t i = 1; i < filesOfUser.size(); ++i) {
    if (stemOf(filesOfUser[i]) == name) return filesOfUser[i];
  }
  for (const char* extension : {".cde", ".prg", ".asm"}) {
    const std::filesystem::path beside =
        pxd::detail::toPath(filesOfUser[0]).replace_filename(pxd::detail::toPath(name + extension).filename());
    if (std::error_code missing; std::filesystem::is_regular_file(beside, missing))
      return pxd::detail::fromPath(beside);
  }
  return {};
}

} // namespace

pxd::Result<> LoadedScripts::read(const Warn& warn) {
  for (const NamedFile& file : listFiles(options_)) {
    if (pxd::Result<> added = add(file, warn); !added) return added;
  }
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows
  for (std::size_t user = 0; user < scripts_.size(); ++user) {
    for (const std::string& name : importedModules(scripts_[user].module)) {
      const std::string path = indexOf(name) ? "" : findModuleFile(name, scripts_[user].files);
      if (pxd::Result<> added = path.empty() ? pxd::Result<>() : add({name, path}, warn); !added) return added;
    }
  }
  putImportsFirst();
  return {};
}

pxd::Result<> LoadedScripts::add(const NamedFile& file, const Warn& warn) {
  std::vector<std::string> files;
  const pxd::Result<pxd::VerifiedModule> module = readScript(file.path, {.optimize = options_.optimize}, &files, warn);
  if (!module) return module.error();
  scripts_.push_back({file.path, file.name, *module, files});
  scripts_.back().watcher.watch(files);
  noteFiles(scripts_.back());
  return {};
}

std::optional<std::size_t> LoadedScripts::indexOf(std::string_view module) const {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < scripts_.size(); ++i) {
    if (scripts_[i].name == module) return i;
    if (!found && scripts_[i].name.empty() && stemOf(scripts_[i].path) == module) found = i;
  }
  return found;
}

void LoadedScripts::putImportsFirst() {
  std::vector<std::size_t> order;
  std::vector<bool> isMet(scripts_.size());
  const auto place = [&](const auto& self, std::size_t index) -> void {
    if (isMet[index]) return;
    isMet[index] = true;
    for (const std::string& name : importedModules(scripts_[index].module)) self(self, indexOf(name).value_or(index));
    order.push_back(index);
  };
  for (std::size_t index = 0; index < scripts_.size(); ++index) place(place, index);
  std::vector<Script> given = std::exchange(scripts_, {});
  for (const std::size_t index : order) scripts_.push_back(std::move(given[index]));
}

std::vector<std::string> LoadedScripts::files() const {
  std::vector<std::string> all;
  for (const Script& script : scripts_) all.insert(all.end(), script.files.begin(), script.files.end());
  return all;
}

std::vector<pxd::VerifiedModule> LoadedScripts::modules() const {
  std::vector<pxd::VerifiedModule> all;
  all.reserve(scripts_.size());
  for (const Script& script : scripts_) all.push_back(script.module);
  for (const std::string& name : engine_.scripts().modules()) {
    const auto isListed = [&](const Script& script) { return script.name == name; };
    if (std::none_of(scripts_.begin(), scripts_.end(), isListed)) all.push_back(*engine_.scripts().module(name));
  }
  return all;
}

void LoadedScripts::noteFiles(Script& script) {
  script.blankFiles.clear();
  if (script.module.module().codePosition) return;
  for (const std::string& file : script.files) {
    output_.addSource(file);
    if (options_.watch && isBlankFile(file)) script.blankFiles.insert(file);
  }
}

/// Files with the same stem get the names `door`, `door-2`, and so on.
void LoadedScripts::nameTheRest(const std::vector<std::string>& taken) {
  std::set<std::string> names(taken.begin(), taken.end());
  for (const Script& script : scripts_) names.insert(script.name);
  for (Script& script : scripts_) {
    if (!script.name.empty()) continue;
    const std::string stem = stemOf(script.path);
    script.name = stem;
    for (int count = 2; !names.insert(script.name).second; ++count) script.name = fmt::format("{}-{}", stem, count);
  }
}

pxd::Result<> LoadedScripts::buildNativeCode() const {
  if (options_.tier != pxd::Tier::native) return {};
  pxd::detail::NativeBuild build;
  std::set<std::uint64_t> seen;
  for (const pxd::VerifiedModule& module : modules()) {
    if (!seen.insert(pxd::detail::fingerprintOf(module.module())).second) continue;
    const std::string name = pxd::detail::fromPath(pxd::detail::toPath(module.module().origin).stem());
    const pxd::Result<std::vector<std::string>> texts = pxd::detail::writeNativeSource(module, name, 16);
    if (!texts) return texts.error();
    build.sources.insert(build.sources.end(), texts->begin(), texts->end());
  }
  return pxd::detail::buildAndLoadNative(build);
}

pxd::Result<> LoadedScripts::load() {
  if (!options_.restore.empty()) return restore();
  nameTheRest({});
  if (pxd::Result<> built = buildNativeCode(); !built) return built;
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
  if (options_.tier == pxd::Tier::native) {
    // The save's own code is known only now, and a module finds its native code as it is loaded.
    if (pxd::Result<> built = buildNativeCode(); !built) return built;
    if (const pxd::Result<pxd::Restored> again = engine_.restoreFromFile(options_.restore); !again)
      return again.error();
  }
  const std::vector<std::string> savedNames = manager.modules();
  std::vector<NamedModule> saved;
  saved.reserve(savedNames.size());
  for (const std::string& name : savedNames) saved.push_back({name, *manager.module(name)});
  std::vector<NamedModule> given;
  given.reserve(scripts_.size());
  for (const Script& script : scripts_) given.push_back({script.name, script.module});
  const pxd::Result<std::vector<std::string>> warnings = findSavedModules(given, saved);
  if (!warnings) return warnings.error();
  for (const std::string& warning : *warnings) tell(warning);
  for (std::size_t i = 0; i < scripts_.size(); ++i) scripts_[i].name = given[i].name;
  nameTheRest(savedNames);

  if (pxd::Result<> settled = settleUnlisted(saved); !settled) return settled;
  return loadOverSave();
}

/// Reloads that follow each other are made together, since each by itself would copy the whole state.
pxd::Result<> LoadedScripts::loadOverSave() {
  pxd::ScriptManager& manager = engine_.scripts();
  std::vector<pxd::Patch> patches;
  const auto reloadPending = [&]() -> pxd::Result<> {
    const auto reports = manager.reloadAll(std::exchange(patches, {}));
    if (!reports) return reports.error();
    for (const pxd::ReloadReport& report : *reports) tell(toString(report));
    return {};
  };
  for (const Script& script : scripts_) {
    if (const std::optional<pxd::VerifiedModule> saved = manager.module(script.name)) {
      if (!pxd::observe::isSameCode(*saved, script.module)) patches.push_back({script.module, script.name});
      continue;
    }
    if (pxd::Result<> reloaded = reloadPending(); !reloaded) return reloaded;
    if (const pxd::Result<std::string> loaded = manager.load(script.module, script.name); !loaded)
      return loaded.error();
  }
  return reloadPending();
}

pxd::Result<> LoadedScripts::settleUnlisted(const std::vector<NamedModule>& saved) {
  std::set<std::string_view> listed;
  for (const Script& script : scripts_) listed.insert(script.name);
  for (const auto& [name, module] : saved) {
    if (listed.contains(name)) continue;
    const char* fate = options_.dropUnlisted ? ", and is left out"
                       : scripts_.empty()    ? ""
                                             : "; --drop-unlisted leaves it out";
    tell(printable(fmt::format("'{}' ({}) comes from the save alone{}", name, module.module().origin, fate)));
  }
  // A module comes after those that it imports.
  for (auto each = saved.rbegin(); each != saved.rend() && options_.dropUnlisted; ++each) {
    if (listed.contains(each->name)) continue;
    if (pxd::Result<> unloaded = engine_.scripts().unload(each->name); !unloaded) return unloaded;
  }
  return {};
}

void LoadedScripts::reloadChanged() {
  std::vector<Script*> due;
  for (Script& script : scripts_) {
    if (script.watcher.hasChanged()) readAgain(script);
    if (script.next && script.watcher.isAsTaken() && Clock::now() >= script.nextDue) due.push_back(&script);
  }
  // A module and those that import it may fit each other only if they change together.
  if (due.size() > 1 && reloadTogether(due)) return;
  for (Script* script : due) {
    if (const pxd::Result<> reloaded = reloadTogether({script}); !reloaded) keepAsItWas(*script, reloaded.error());
    script->next.reset();
  }
}

pxd::Result<> LoadedScripts::reloadTogether(const std::vector<Script*>& scripts) {
  std::vector<pxd::Patch> patches;
  patches.reserve(scripts.size());
  for (const Script* script : scripts) patches.push_back({*script->next, script->name});
  const auto reports = engine_.scripts().reloadAll(patches);
  if (!reports) return reports.error();
  for (Script* script : scripts) {
    script->module = *std::exchange(script->next, std::nullopt);
    noteFiles(*script);
  }
  for (const pxd::ReloadReport& report : *reports) tell(toString(report));
  return {};
}

/// A file that an editor has emptied or half written can compile, and reloading it would drop the game's state.
void LoadedScripts::readAgain(Script& script) {
  script.next.reset();
  script.files.clear();
  const pxd::Result<pxd::VerifiedModule> module =
      readScript(script.path, {.optimize = options_.optimize}, &script.files);
  script.watcher.watch(script.files);
  if (!module) return keepAsItWas(script, module.error());
  script.nextDue = Clock::now();
  if (const std::string lost = describeLosses(script.module.module(), module->module()); !lost.empty()) {
    // One that is empty and always was has no part in the loss.
    for (const std::string& file : script.files) {
      if (!isBlankFile(file) || script.blankFiles.contains(file)) continue;
      return keepAsItWas(script,
                         {printable(file + ": warning: the file is empty; if that is meant, put a comment in it")});
    }
    tell(printable(fmt::format("'{}' now lacks {}; it is reloaded if it stays so for {} seconds", script.name, lost,
                               lossDelay.count())));
    script.nextDue += lossDelay;
  }
  script.next = *module;
}

void LoadedScripts::keepAsItWas(const Script& script, const pxd::Error& cause) {
  report(cause);
  tell(printable(fmt::format("'{}' was not reloaded, and goes on as it was", script.name)));
}

} // namespace cli
