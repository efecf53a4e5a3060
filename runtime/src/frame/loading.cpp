#include "frame/loading.hpp"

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

  const std::uint64_t random = counters_.random;
  library_.add({chosen, *image});
  log_.note(LogLevel::info, "load", fmt::format("'{}' from {}", chosen, file));
  Result<> ready = initializeGlobals(**image);
  if (ready) ready = startInitPrograms(**image);
  if (ready) return chosen;
  const LoadedModule* loaded = library_.findModule(chosen);
  if (loaded != nullptr && loaded->image == *image) unload(chosen);
  counters_.random = random;
  return ready.error();
}

Result<> Loading::unload(std::string_view name) {
  const LoadedModule* loaded = library_.findModule(name);
  if (loaded == nullptr) return Error{printable(fmt::format("there is no module '{}' to unload", name))};
  lifecycle_.stopAll(name);
  log_.note(LogLevel::info, "unload", fmt::format("'{}'", name));
  turns_.keepUntilIdle(std::make_shared<LoadedModule>(*loaded));
  std::vector<LoadedModule> remaining;
  for (const LoadedModule& module : library_.modules()) {
    if (&module != loaded) remaining.push_back(module);
  }
  library_.assign(std::move(remaining));
  return {};
}

} // namespace pxd::detail
