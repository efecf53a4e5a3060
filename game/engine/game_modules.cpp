// Loading the scripts, reloading them as they are edited, and keeping a broken mod from breaking the game.

#include "engine/game.hpp"

namespace game {
namespace {

std::string moduleOf(const std::string& file) { return std::filesystem::path(file).stem().string(); }

} // namespace

pxd::Result<pxd::Patch> Game::compile(const std::string& file) {
  const pxd::Result<pxd::Compiled> compiled = sources_.compile(file);
  if (!compiled) return compiled.error();
  for (const pxd::Diagnostic& warning : compiled->warnings) notices_.push_back(toString(warning));
  const std::vector<std::string>& files = compiled->module.module().sources;
  for (const std::string& own : Sources::ownFiles()) {
    if (own != file && std::find(files.begin(), files.end(), own) != files.end())
      return pxd::Error{"it would run a second copy of the game; write: import \"../" + own + "\" as " + moduleOf(own) +
                        ";"};
  }
  return pxd::Patch{compiled->module, moduleOf(file)};
}

pxd::Result<std::vector<pxd::Patch>> Game::compileOwn() {
  std::vector<pxd::Patch> modules;
  for (const std::string& file : Sources::ownFiles()) {
    const pxd::Result<pxd::Patch> compiled = compile(file);
    if (!compiled) return compiled.error();
    modules.push_back(*compiled);
  }
  return modules;
}

pxd::Result<> Game::begin() {
  const auto modules = compileOwn();
  if (!modules) return modules.error();
  scripts_.reset();
  for (auto [entity, body] : world_.registry.view<Body>().each()) scripts_.setTimeScale(entity, 1);
  const std::vector<std::string> loaded = scripts_.modules();
  for (auto module = loaded.rbegin(); module != loaded.rend(); ++module) scripts_.unload(*module);
  WorldCopy{.handles = {}, .things = {}, .around = {}}.applyTo(world_);
  world_.around.held = lastKeys_;
  past_.clear();
  edits_.clear();
  for (const pxd::Patch& module : *modules) {
    if (const auto done = scripts_.load(module.module, module.name); !done) return done.error();
  }
  updateMods();
  return {};
}

void Game::watch() {
  if (!sources_.takeEdit()) return;
  pxd::Result<std::vector<pxd::Patch>> patches = compileOwn();
  if (!patches) return notices_.push_back(patches.error().message);
  // The mods go in the same step, since an edit of an export may need both sides to change at once.
  for (const std::string& file : sources_.modFiles()) {
    if (!Sources::isMod(moduleOf(file)) || !scripts_.module(moduleOf(file))) continue;
    const pxd::Result<pxd::Patch> compiled = compile(file);
    compiled ? patches->push_back(*compiled) : notices_.push_back(compiled.error().message);
  }
  const auto reports = scripts_.reloadAll(*patches);
  if (!reports) return notices_.push_back(reports.error().message);
  edits_ = *patches;
  notices_.emplace_back("The scripts are reloaded.");
  for (const pxd::ReloadReport& report : *reports) {
    if (!report.stayed.empty() || !report.droppedGlobals.empty() || !report.doubts.empty())
      notices_.push_back(toString(report));
  }
  updateMods();
}

/// Unloads those whose files are gone, and loads those that are new.
void Game::updateMods() {
  const std::vector<std::string> files = sources_.modFiles();
  for (const std::string& module : scripts_.modules()) {
    const auto isItsFile = [&](const std::string& file) { return moduleOf(file) == module; };
    if (Sources::isMod(module) && std::none_of(files.begin(), files.end(), isItsFile)) dropMod(module);
  }
  for (const std::string& file : files) {
    if (Sources::isMod(moduleOf(file)) && scripts_.module(moduleOf(file))) continue;
    const pxd::Result<pxd::Patch> compiled = compile(file);
    const auto loaded = compiled ? scripts_.load(compiled->module, moduleOf(file)) : compiled.error();
    if (loaded) past_.clear();
    if (!loaded) notices_.push_back("The mod " + file + " is not loaded: " + loaded.error().message);
  }
  applyFreeze();
}

void Game::dropMod(const std::string& name) {
  const pxd::Result<> unloaded = scripts_.unload(name);
  if (unloaded) undoDeeds(scripts_, world_, name);
  notices_.push_back(unloaded ? "The mod " + name + " is turned off." : unloaded.error().message);
  past_.clear();
  edits_.clear();
}

/// A mod that has met a limit may have made the game's own scripts fault in the same frame, so that frame is undone.
void Game::dropFaultyMods() {
  if (faultyMods_.empty()) return;
  rewind();
  for (const std::string& name : std::set(faultyMods_)) dropMod(name);
  faultyMods_.clear();
}

} // namespace game
