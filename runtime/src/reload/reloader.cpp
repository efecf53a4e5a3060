#include "reload/reloader.hpp"

#include "modules/imports.hpp"
#include "reload/doubts.hpp"
#include "reload/following.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/lambda_names.hpp>

#include <fmt/core.h>

namespace pxd::detail {

Result<Reloader::Change> Reloader::link(const Patch& patch, Conversions& conversions) {
  const Module& module = patch.module.module();
  const std::string name = moduleNameFor(patch.module, patch.name);
  const LoadedModule* loaded = library_.findModule(name);
  if (loaded == nullptr)
    return fileError(module.origin, fmt::format("there is no module '{}' to reload; load it first", name));
  GlobalTransfer globals(*loaded->image, module, conversions);
  // The new code's strings stand beside the old code's until that is freed.
  const auto linked = parts_.heap.allowAllOf([&] { return linker_.link(patch.module, name, globals.keptSlots()); });
  if (!linked) return linked.error();
  parts_.heap.allow(globals.replacedBytes());
  return Change{loaded->image, *linked, std::move(globals), {name, {}, {}, {}, {}, {}}};
}

/// Starts the `trigger_on_init` programs that the earlier version did not have, under any name. One that comes
/// back while its instance still runs in older code does not start.
Result<> Reloader::startNewPrograms(Change& change, std::optional<std::unordered_set<std::uint32_t>>& running) {
  const VersionMap& versions = *parts_.mover.versionsOf(*change.earlier);
  std::unordered_set<const Code*> known;
  for (const Code& old : change.earlier->routines) {
    const Code* edited = versions.counterpartOf(old);
    if (edited == nullptr) continue;
    if (old.routine->trigger == Trigger::init) known.insert(edited);
    if (edited->routine->name != old.routine->name && !isLambda(old.routine->name))
      change.report.renamed.push_back({old.routine->name, edited->routine->name});
  }
  for (const Code& code : change.edited->routines) {
    if (code.routine->trigger != Trigger::init || known.contains(&code)) continue;
    if (!running) {
      running.emplace();
      store_.forEachLive([&](const Instance& instance, Position /*position*/) {
        if (instance.outdated) running->insert(instance.program);
      });
    }
    if (running->contains(library_.programs().indexOf(change.report.module, code.routine->name))) continue;
    if (parts_.lifecycle.start(code) == nullptr)
      return fileError(change.edited->module().origin, parts_.lifecycle.startFailure());
    change.report.started.push_back(code.routine->name);
  }
  return {};
}

template <class Step> Result<> Reloader::forEachChange(std::span<Change> changes, Step step) {
  for (atPatch_ = 0; atPatch_ < changes.size(); ++atPatch_) {
    if (Result<> done = step(changes[atPatch_]); !done) return done;
  }
  return {};
}

/// All that can fail, after which the edited images are the modules' code.
Result<> Reloader::install(std::span<Change> changes, Converter& converter) {
  // A module keeps its new code alive from here on, since a global's first value may spawn a program of it.
  std::vector<LoadedModule> modules = library_.modules();
  const auto replaceCode = [&](const Change& change) -> Result<> {
    LoadedModule& module =
        modules[static_cast<std::size_t>(library_.findModule(change.report.module) - library_.modules().data())];
    if (module.image != change.earlier)
      return fileError(change.edited->module().origin, fmt::format("'{}' is given twice in one reload", module.name));
    module.retired.push_back(std::exchange(module.image, change.edited));
    return {};
  };
  const auto carryGlobals = [&](Change& change) -> Result<> {
    const VersionMap& versions = *parts_.mover.versionsOf(*change.earlier);
    if (!change.globals.giveBack(library_.findModule(change.report.module)->retired, parts_.mover.otherConversions(),
                                 converter))
      return fileError(change.edited->module().origin, converter.problem());
    if (Result<> moved = change.globals.apply(versions, converter, change.report); !moved) return moved;
    doubtListeners(versions, change.report);
    return {};
  };
  const auto giveFirstValues = [&](const Change& change) {
    return loading_.initializeGlobals(*change.edited, change.globals.carried());
  };
  std::optional<std::unordered_set<std::uint32_t>> running;
  const auto startPrograms = [&](Change& change) -> Result<> {
    const LoadedModule* loaded = library_.findModule(change.report.module);
    if (loaded == nullptr || loaded->image != change.edited)
      return fileError(change.edited->module().origin,
                       "the module was unloaded while its globals got their first values");
    return startNewPrograms(change, running);
  };

  if (Result<> replaced = forEachChange(changes, replaceCode); !replaced) return replaced;
  library_.assign(std::move(modules));
  Result<> done = forEachChange(changes, carryGlobals);
  if (done) done = forEachChange(changes, giveFirstValues);
  if (done) done = forEachChange(changes, startPrograms);
  return done;
}

void Reloader::migrate(std::span<Change> changes, Converter& converter) {
  Migration::Reports reports;
  for (Change& change : changes) reports.emplace(change.report.module, &change.report);
  Migration migration(parts_, converter, std::move(reports));
  store_.forEachLive([&](Instance& instance, Position position) {
    if (!instance.isBranch && (migration.isFor(library_.programs()[instance.program].module) || mayBeAbroad(instance)))
      migration.move(instance, position);
  });
  migration.finish();
}

bool Reloader::mayBeAbroad(const Instance& instance) const {
  const LoadedModule* module =
      library_.hasImports() ? library_.findModule(library_.programs()[instance.program].module) : nullptr;
  return module != nullptr && (!module->image->imports.empty() || !module->retired.empty());
}

/// The newest code of all modules must fit together as it will be. A misfit is blamed on a patch that has caused it.
Result<> Reloader::checkImportsOf(std::span<const Change> changes) {
  std::unordered_map<std::string_view, std::size_t> patches;
  for (std::size_t i = 0; i < changes.size(); ++i) patches.emplace(changes[i].report.module, i);
  const auto findNewest = [&](std::string_view name) -> const Image* {
    if (const auto patch = patches.find(name); patch != patches.end()) return changes[patch->second].edited.get();
    return library_.findModule(name) != nullptr ? library_.findModule(name)->image.get() : nullptr;
  };
  for (atPatch_ = 0; atPatch_ < changes.size(); ++atPatch_) {
    if (Result<> fits = checkImports(*changes[atPatch_].edited, findNewest); !fits) return fits;
    if (Result<> apart = checkNoCycle(*changes[atPatch_].edited, findNewest); !apart) return apart;
  }
  for (atPatch_ = 0; atPatch_ < changes.size() && library_.hasImports(); ++atPatch_) {
    const Image& edited = *changes[atPatch_].edited;
    for (const std::string& user : usersOf(library_, edited.moduleName)) {
      if (patches.contains(user)) continue;
      if (Result<> fits = checkImports(*library_.findModule(user)->image, findNewest, edited.moduleName); !fits)
        return fits;
    }
  }
  return {};
}

/// A function value never leaves its module, so each is found from there.
void Reloader::followFunctions(std::span<Change> changes, Converter& converter) {
  for (Change& change : changes) {
    const LoadedModule* module = library_.findModule(change.report.module);
    const auto hasValues = [](const std::shared_ptr<Image>& image) { return image->types.hasFunctionValues(); };
    if (module == nullptr || std::none_of(module->retired.begin(), module->retired.end(), hasValues)) continue;
    Following following(parts_.heap, parts_.limits, parts_.mover, converter);
    following.follow([&](const Following::Visit& visit) {
      const auto visitGlobals = [&](const Image& image) {
        for (const std::shared_ptr<GlobalSlot>& slot : image.globals) visit(slot->cells[0], slot->type);
      };
      visitGlobals(*module->image);
      for (const std::shared_ptr<Image>& old : module->retired) visitGlobals(*old);
      store_.forEachLive([&](Instance& instance, Position /*position*/) {
        if (library_.programs()[instance.program].module == module->name || mayBeAbroad(instance))
          parts_.stacks.forEachCounted(instance, visit);
      });
    });
    for (const std::string& note : following.takeNotes()) change.report.doubts.push_back(note);
  }
}

Result<std::vector<ReloadReport>> Reloader::reload(std::span<const Patch> patches, Checkpoint& before) {
  std::vector<ReloadReport> reports;
  if (patches.empty()) return reports;
  Conversions conversions;
  std::vector<Change> changes;
  changes.reserve(patches.size());
  {
    const AllowanceScope scope(parts_.heap);
    for (atPatch_ = 0; atPatch_ < patches.size(); ++atPatch_) {
      Result<Change> change = link(patches[atPatch_], conversions);
      if (!change) return before.undo(change.error());
      changes.push_back(std::move(*change));
    }
    if (const Result<> fits = checkImportsOf(changes); !fits) return before.undo(fits.error());
    // One for all, so that a list which a global shares with a variable stays one list.
    Converter converter(parts_.heap, parts_.limits, true);
    {
      const AllowanceScope whileTaken(parts_.heap);
      atPatch_ = 0;
      if (const Result<> taken = before.take(); !taken)
        return fileError(patches.front().module.module().origin, taken.error().message);
      if (const Result<> installed = install(changes, converter); !installed) return before.undo(installed.error());
      before.drop();
    }
    parts_.heap.allow(converter.allowedBytes());
    migrate(changes, converter);
    followFunctions(changes, converter);
  }
  for (Change& change : changes) reports.push_back(std::move(change.report));
  // Plans compare constants, whose function values have followed since. A restore would plan by what they are now.
  for (const Change& change : changes) parts_.mover.forget(*change.edited);
  changes.clear();
  library_.dropUnusedCode(store_, parts_.stacks);
  for (ReloadReport& report : reports) {
    doubtNumberedGlobals(*library_.findModule(report.module), report);
    if (&report == &reports.back()) doubtMemory(parts_.heap, report);
    if (log_.wants(LogLevel::info)) log_.note(LogLevel::info, "reload", toString(report));
  }
  return reports;
}

} // namespace pxd::detail
