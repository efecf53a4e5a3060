#include "frame/loading.hpp"

#include "modules/imports.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {

Result<Cells> Loading::firstValue(const Image& image, const Global& global, std::int64_t& spent) {
  if (!global.initializer.empty())
    return calls_.call(image.routines[image.module().functions.at(global.initializer)], {}, spent);
  const std::optional<Cell> cell = global.value ? makeConstant(heap_, *global.value) : Cell{};
  if (!cell) return Error{heap_.explainFailure()};
  return Cells{*cell};
}

Result<> Loading::startInitPrograms(const Image& image) {
  for (const Code& code : image.routines) {
    if (code.routine->trigger != Trigger::init) continue;
    if (lifecycle_.start(code) == nullptr) {
      return fileError(image.module().origin, lifecycle_.startFailure());
    }
  }
  return {};
}

Result<> Loading::initializeGlobals(const Image& image, const std::vector<bool>& hasValue) {
  std::int64_t spent = 0;
  // Literals go first, so that any function sees them all.
  for (const bool computed : {false, true}) {
    for (std::size_t i = 0; i < image.globals.size(); ++i) {
      const Global& global = image.module().globals[i];
      if (global.initializer.empty() == computed || (!hasValue.empty() && hasValue[i])) continue;
      const Result<Cells> value = firstValue(image, global, spent);
      if (!value)
        return fileError(image.module().origin,
                         fmt::format("cannot give '{}' its first value: {}", global.name, value.error().message));
      image.globals[i]->assign(*value);
    }
  }
  return {};
}

Result<std::string> Loading::load(const VerifiedModule& module, std::string_view name) {
  const std::string& file = module.module().origin;
  const std::string chosen = moduleNameFor(module, name);
  if (library_.findModule(chosen) != nullptr) {
    return fileError(
        file, fmt::format("a module '{}' is already loaded; reload it, unload it first, or give this one another name",
                          chosen));
  }
  const Result<std::shared_ptr<Image>> image = linker_.link(module, chosen);
  if (!image) return image.error();
  const auto findLoaded = [&](std::string_view other) {
    const LoadedModule* found = library_.findModule(other);
    return found != nullptr && !found->image->isClosing ? found->image.get() : nullptr;
  };
  if (Result<> linked = checkImports(**image, findLoaded); !linked) return linked.error();

  const std::uint64_t random = counters_.random;
  library_.add({chosen, *image});
  log_.note(LogLevel::info, "load", fmt::format("'{}' from {}", chosen, file));
  Result<> ready = initializeGlobals(**image);
  if (ready) ready = startInitPrograms(**image);
  if (ready) return chosen;
  const LoadedModule* loaded = library_.findModule(chosen);
  if (loaded != nullptr && loaded->image == *image) discard(chosen);
  counters_.random = random;
  return ready.error();
}

Result<> Loading::unload(std::string_view name) {
  const LoadedModule* loaded = library_.findModule(name);
  if (loaded == nullptr) return Error{printable(fmt::format("there is no module '{}' to unload", name))};
  if (const std::vector<std::string> users = usersOf(library_, name); !users.empty()) {
    std::string names;
    for (const std::string& user : users) names += fmt::format("{}'{}'", names.empty() ? "" : ", ", user);
    return plainError(fmt::format("cannot unload '{}', which is imported by {}; unload {} first", name, names,
                                  users.size() == 1 ? "that" : "those"));
  }
  remove(std::string(name), true);
  return {};
}

std::vector<std::string> Loading::discard(const std::string& name) {
  std::vector<std::string> names{name};
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::string& user : usersOf(library_, names[i])) {
      if (std::find(names.begin(), names.end(), user) == names.end()) names.push_back(std::move(user));
    }
  }
  for (auto each = names.rbegin(); each != names.rend(); ++each) remove(*each, false);
  names.erase(names.begin());
  return names;
}

void Loading::remove(const std::string& name, bool runsCleanups) {
  if (library_.findModule(name) == nullptr) return;
  const auto module = std::make_shared<LoadedModule>(*library_.findModule(name));
  turns_.keepUntilIdle(module);
  module->setClosing(true);
  endings_.stopAll(name, runsCleanups);
  // A callback may have unloaded it meanwhile, and even loaded another.
  const LoadedModule* loaded = library_.findModule(name);
  if (loaded == nullptr || loaded->image != module->image) return;
  log_.note(LogLevel::info, "unload", fmt::format("'{}'", name));
  turns_.keepUntilIdle(timing_.forget(name));
  std::vector<LoadedModule> remaining;
  for (const LoadedModule& other : library_.modules()) {
    if (&other != loaded) remaining.push_back(other);
  }
  library_.assign(std::move(remaining));
}

} // namespace pxd::detail
