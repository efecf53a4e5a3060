#include "reload/reloader.hpp"

#include "reload/migration.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {
namespace {

/// The globals of `image` that `other` lacks. Constants are made anew by every reload, and go by their names.
std::vector<std::string> globalsOnlyIn(const Image& image, const Image& other) {
  std::unordered_map<std::string_view, const GlobalSlot*> others;
  for (std::size_t i = 0; i < other.globals.size(); ++i)
    others.emplace(other.module().globals[i].name, other.globals[i].get());
  std::vector<std::string> names;
  for (std::size_t i = 0; i < image.globals.size(); ++i) {
    const Global& global = image.module().globals[i];
    const auto found = others.find(global.name);
    if (found == others.end() ||
        (found->second != image.globals[i].get() && !(global.constant && found->second->constant)))
      names.push_back(global.name);
  }
  return names;
}

std::vector<const Code*> newInitPrograms(const Image& image, const Image& earlier) {
  std::vector<const Code*> programs;
  for (const Code& code : image.routines) {
    if (code.routine->trigger != Trigger::init) continue;
    const Code* known = findCounterpart(code, earlier);
    if (known == nullptr || known->routine->trigger != Trigger::init) programs.push_back(&code);
  }
  return programs;
}

} // namespace

/// All that can fail, after which `image` is the module's code.
Result<> Reloader::install(const std::shared_ptr<Image>& image, const std::shared_ptr<Image>& earlier,
                           std::span<const Code* const> started) {
  const std::string& file = image->module().origin;
  // The module keeps the new code alive from here on, since a global's first value may spawn a program of it.
  std::vector<LoadedModule> modules = library_.modules();
  for (LoadedModule& module : modules) {
    if (module.image == earlier) module.retired.push_back(std::exchange(module.image, image));
  }
  library_.assign(std::move(modules));
  if (Result<> ready = loading_.initializeGlobals(*image, earlier.get()); !ready) return ready;
  const LoadedModule* loaded = library_.findModule(image->moduleName);
  if (loaded == nullptr || loaded->image != image)
    return fileError(file, "the module was unloaded while its globals got their first values");
  for (const Code* code : started) {
    if (lifecycle_.start(*code) == nullptr) return fileError(file, lifecycle_.startFailure());
  }
  return {};
}

Result<ReloadReport> Reloader::reload(const VerifiedModule& module, std::string_view name, Checkpoint& before) {
  const std::string& file = module.module().origin;
  const std::string chosen = moduleNameFor(module, name);
  const LoadedModule* loaded = library_.findModule(chosen);
  if (loaded == nullptr)
    return fileError(file, fmt::format("there is no module '{}' to reload; load it first", chosen));
  const std::shared_ptr<Image> earlier = loaded->image;
  const Result<std::shared_ptr<Image>> linked = linker_.link(module, chosen, earlier.get());
  if (!linked) return linked.error();
  const Image& image = **linked;

  const std::vector<const Code*> started = newInitPrograms(image, *earlier);
  if (const Result<> taken = before.take(); !taken) return fileError(file, taken.error().message);
  if (const Result<> installed = install(*linked, earlier, started); !installed) return before.undo(installed.error());
  before.drop();

  ReloadReport report{chosen, {}, {}, globalsOnlyIn(image, *earlier), globalsOnlyIn(*earlier, image), {}};
  for (const Code* code : started) report.started.push_back(code->routine->name);
  Migration migration(stacks_, interpreter_, mover_, image, report);
  store_.forEachLive([&](Instance& instance, Position /*position*/) {
    if (library_.programs()[instance.program].module == chosen) migration.move(instance);
  });
  library_.dropUnusedCode(store_);
  log_.note(LogLevel::info, "reload", toString(report));
  return report;
}

} // namespace pxd::detail
