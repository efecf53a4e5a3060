#include "modules/library.hpp"

#include "modules/used_code.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace pxd::detail {
namespace {

/// Splits `module:name`. Without a colon, the module is empty.
std::pair<std::string_view, std::string_view> splitName(std::string_view name) {
  const std::size_t colon = name.rfind(':');
  if (colon == std::string_view::npos) return {{}, name};
  return {name.substr(0, colon), name.substr(colon + 1)};
}

Error missing(std::string_view kind, std::string_view name, const Suggestion& suggestion) {
  return plainError(fmt::format("there is no {} '{}'{}", kind, name, suggestion.hint()));
}

Error ambiguous(std::string_view kind, std::string_view name, std::string_view one, std::string_view other) {
  return {
      printable(fmt::format("several modules have a {0} '{1}'; write '{2}:{1}' or '{3}:{1}'", kind, name, one, other))};
}

} // namespace

const LoadedModule* Library::findModule(std::string_view name) const {
  const auto found = moduleNames_.find(name);
  return found == moduleNames_.end() ? nullptr : &modules_[found->second];
}

void Library::add(LoadedModule module) {
  modules_.push_back(std::move(module));
  index(static_cast<std::uint32_t>(modules_.size() - 1));
}

void Library::assign(std::vector<LoadedModule> modules) {
  codes_.clear();
  ++revision_;
  hasImports_ = hasBudgets_ = false;
  moduleNames_.clear();
  programNames_ = {};
  globalNames_ = {};
  for (auto& table : triggers_) table.clear();
  modules_ = std::move(modules);
  for (std::uint32_t module = 0; module < modules_.size(); ++module) index(module);
}

void Library::index(std::uint32_t module) {
  const LoadedModule& loaded = modules_[module];
  moduleNames_[loaded.name] = module;
  loaded.image->retired = false;
  for (const std::shared_ptr<Image>& version : loaded.retired) version->retired = true;
  loaded.forEachVersion([&](const Image& version) { hasImports_ = hasImports_ || !version.imports.empty(); });
  hasBudgets_ = hasBudgets_ || loaded.image->hasBudgets;
  const auto& routines = loaded.image->routines;
  programNames_.makeRoomFor(static_cast<std::size_t>(
      std::count_if(routines.begin(), routines.end(), [](const Code& code) { return code.isProgram; })));
  for (const Code& code : routines) {
    if (!code.isProgram) continue;
    const Routine& routine = *code.routine;
    const std::uint32_t program = programs_.indexOf(loaded.name, routine.name);
    codes_.resize(programs_.size());
    codes_[program] = &code;
    programNames_.add(routine.name, module, program);
    if (routine.trigger == Trigger::never) continue;
    triggers_.at(static_cast<std::size_t>(routine.trigger))[routine.trigger == Trigger::init ? "" : routine.subject]
        .push_back(program);
  }
  const std::vector<Global>& globals = loaded.image->module().globals;
  globalNames_.makeRoomFor(globals.size());
  for (std::uint32_t global = 0; global < globals.size(); ++global)
    globalNames_.add(globals[global].name, module, global);
}

std::span<const std::uint32_t> Library::triggered(Trigger trigger, std::string_view subject) const {
  if (trigger > Trigger::event) return {};
  const auto& table = triggers_.at(static_cast<std::size_t>(trigger));
  const auto found = table.find(subject);
  if (found == table.end()) return {};
  return found->second;
}

Result<NameTable::Entry> Library::resolve(const NameTable& names, std::string_view name, std::string_view kind) const {
  if (const NameTable::Entry* plain = names.first(name)) {
    const NameTable::Entry* rival = names.next(*plain);
    if (rival != nullptr) return ambiguous(kind, name, modules_[plain->module].name, modules_[rival->module].name);
    return *plain;
  }
  const auto [module, bare] = splitName(name);
  for (const NameTable::Entry* entry = names.first(bare); entry != nullptr; entry = names.next(*entry)) {
    if (modules_[entry->module].name == module) return *entry;
  }
  Suggestion suggestion(bare);
  for (const NameTable::Entry& known : names.entries()) suggestion.consider(known.name);
  return missing(kind, name, suggestion);
}

Result<std::uint32_t> Library::findProgram(std::string_view name) const {
  const Result<NameTable::Entry> found = resolve(programNames_, name, "program");
  if (!found) return found.error();
  return found->index;
}

Result<std::pair<const Image*, std::uint32_t>> Library::findGlobal(std::string_view name) const {
  const Result<NameTable::Entry> found = resolve(globalNames_, name, "global");
  if (!found) return found.error();
  return std::pair<const Image*, std::uint32_t>(modules_[found->module].image.get(), found->index);
}

/// Each module has its own table of functions, which is large, so there is no second one here.
Result<const Code*> Library::findFunction(std::string_view name) const {
  const auto [module, bare] = splitName(name);
  const std::string key(bare);
  const Code* code = nullptr;
  for (const LoadedModule& loaded : modules_) {
    const auto& functions = loaded.image->module().functions;
    const auto found = functions.find(key);
    if (found == functions.end() || (!module.empty() && loaded.name != module)) continue;
    if (code != nullptr) return ambiguous("function", name, code->image->moduleName, loaded.name);
    code = &loaded.image->routines[found->second];
  }
  if (code != nullptr) return code;
  Suggestion suggestion(bare);
  for (const LoadedModule& loaded : modules_) {
    for (const auto& known : loaded.image->module().functions) suggestion.consider(known.first);
  }
  return missing("function", name, suggestion);
}

void Library::dropUnusedCode(const InstanceStore& store, const Stacks& stacks) {
  mayHaveUnusedCode_ = false;
  framesToNextSearch_ = 0;
  const std::vector<LoadedModule>& loaded = modules_;
  if (std::all_of(loaded.begin(), loaded.end(), [](const LoadedModule& module) { return module.retired.empty(); }))
    return;
  const UsedCode found = findUsedCode(loaded, store, stacks);
  const std::unordered_set<const Image*>& used = found.images;
  // Nothing tells when a function value goes, and to look for them takes as long as there are values.
  constexpr std::uint32_t framesBetweenSearches = 600;
  if (found.hasSearchedValues) framesToNextSearch_ = framesBetweenSearches;
  std::vector<LoadedModule> modules = loaded;
  for (LoadedModule& module : modules)
    std::erase_if(module.retired, [&](const std::shared_ptr<Image>& image) { return !used.contains(image.get()); });
  if (modules != loaded) assign(std::move(modules));
}

} // namespace pxd::detail
