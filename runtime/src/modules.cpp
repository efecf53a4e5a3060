// Linking, loading and unloading.

#include "machine.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {
namespace {

/// Stands in for an extern that the code of a save has, and that the engine no longer gives.
std::shared_ptr<const Binding> makeFailingBinding(const Extern& wanted, std::string mismatch) {
  auto binding = std::make_shared<Binding>();
  binding->name = wanted.name;
  binding->function.callable = std::make_shared<std::string>(std::move(mismatch));
  binding->function.thunk = [](void* message, Turn& turn, const Cell* /*frame*/, const std::uint32_t* /*cells*/) {
    turn.fail(*static_cast<std::string*>(message));
    return Cell{};
  };
  for (const Parameter& parameter : wanted.parameters) binding->function.parameters.push_back({parameter.type});
  return binding;
}

std::vector<std::shared_ptr<GlobalSlot>> makeGlobals(Machine& machine, const Module& module, const Image* earlier) {
  NameMap<std::shared_ptr<GlobalSlot>> kept;
  for (std::size_t i = 0; earlier != nullptr && i < earlier->globals.size(); ++i)
    kept[earlier->module().globals[i].name] = earlier->globals[i];
  std::vector<std::shared_ptr<GlobalSlot>> globals;
  for (const Global& global : module.globals) {
    const auto old = kept.find(global.name);
    const bool keeps =
        old != kept.end() && old->second->type == global.type && !global.constant && !old->second->constant;
    globals.push_back(keeps ? old->second : std::make_shared<GlobalSlot>(machine.sharedHeap, global));
  }
  return globals;
}

Result<Cell> firstValue(Machine& machine, const Image& image, const Global& global, std::int64_t& spent) {
  if (!global.initializer.empty())
    return callFunction(machine, image.routines[image.module().functions.at(global.initializer)], {}, spent);
  const std::optional<Cell> cell = global.value ? makeConstant(machine.heap, *global.value) : Cell{};
  if (!cell) return Error{machine.heap.explainFailure()};
  return *cell;
}

/// A variable could otherwise come to hold a string that no restore takes.
Result<> checkLiterals(const Limits& limits, const Module& module) {
  std::size_t longest = 0;
  const auto measure = [&](const Constant& constant) {
    if (const auto* text = std::get_if<std::string>(&constant)) longest = std::max(longest, text->size());
  };
  for (const Constant& constant : module.constants) measure(constant);
  for (const Global& global : module.globals) {
    if (global.value) measure(*global.value);
  }
  if (longest <= limits.stringLength) return {};
  return fileError(module.origin, fmt::format("it has a string of {} bytes, and the stringLength limit is {}", longest,
                                              limits.stringLength));
}

Result<> startInitPrograms(Machine& machine, const Image& image) {
  for (const Code& code : image.routines) {
    if (code.routine->trigger != Trigger::init) continue;
    if (machine.createInstance(machine.library.programIndex(image.moduleName, code.routine->name), code) == nullptr) {
      return fileError(image.module().origin, machine.startFailure);
    }
  }
  return {};
}

} // namespace

Result<> checkExterns(const Bindings& bindings, const Module& module, std::string_view file) {
  Error error{{}, std::string(file)};
  for (const Extern& wanted : module.externs) {
    if (const std::optional<std::string> mismatch = bindings.explainMismatch(wanted))
      error.message += (error.message.empty() ? "" : "\n") + fileError(file, *mismatch).message;
  }
  if (!error.message.empty()) return error;
  return {};
}

std::string moduleNameFor(const VerifiedModule& module, std::string_view name) {
  const std::string chosen = name.empty() ? fromPath(toPath(module.module().origin).stem()) : std::string(name);
  return chosen.empty() ? "module" : chosen;
}

Result<std::shared_ptr<Image>> linkImage(Machine& machine, const VerifiedModule& module, std::string_view name,
                                         const Image* earlier) {
  if (const Result<> bound = checkExterns(machine.bindings, module.module(), module.module().origin); !bound)
    return bound.error();
  return linkImage(machine, module, name, makeGlobals(machine, module.module(), earlier), {});
}

Result<std::shared_ptr<Image>> linkImage(Machine& machine, const VerifiedModule& module, std::string_view name,
                                         std::vector<std::shared_ptr<GlobalSlot>> globals,
                                         std::span<const Cell> strings) {
  if (const Result<> fit = checkLiterals(machine.limits, module.module()); !fit) return fit.error();
  auto image = std::make_shared<Image>(module, machine.sharedHeap);
  image->moduleName = name;
  image->globals = std::move(globals);
  for (const Extern& wanted : module.module().externs) {
    std::optional<std::string> mismatch = machine.bindings.explainMismatch(wanted);
    image->hosts.push_back(mismatch ? makeFailingBinding(wanted, std::move(*mismatch))
                                    : machine.bindings.find(wanted.name));
  }
  const Module& content = module.module();
  image->programs.resize(content.programs.empty() ? 0 : content.constants.size());
  for (std::size_t i = 0; i < image->programs.size(); ++i) {
    const auto* text = std::get_if<std::string>(&content.constants[i]);
    if (text != nullptr && content.programs.contains(*text))
      image->programs[i] = machine.library.programIndex(name, *text);
  }
  if (!image->prepare(strings)) return fileError(content.origin, machine.heap.explainFailure());
  machine.library.remember(image);
  return image;
}

Result<> initializeGlobals(Machine& machine, const Image& image, const Image* earlier) {
  std::unordered_set<const GlobalSlot*> kept;
  if (earlier != nullptr) {
    for (const std::shared_ptr<GlobalSlot>& slot : earlier->globals) kept.insert(slot.get());
  }
  std::int64_t spent = 0;
  // Literals go first, so that any function sees them all.
  for (const bool computed : {false, true}) {
    for (std::size_t i = 0; i < image.globals.size(); ++i) {
      const Global& global = image.module().globals[i];
      if (global.initializer.empty() == computed || kept.contains(image.globals[i].get())) continue;
      const Result<Cell> value = firstValue(machine, image, global, spent);
      if (!value)
        return fileError(image.module().origin,
                         fmt::format("cannot give '{}' its first value: {}", global.name, value.error().message));
      image.globals[i]->assign(*value);
    }
  }
  return {};
}

Result<std::string> loadModule(Machine& machine, const VerifiedModule& module, std::string_view name) {
  const std::string& file = module.module().origin;
  const std::string chosen = moduleNameFor(module, name);
  if (machine.library.findModule(chosen) != nullptr) {
    return fileError(
        file, fmt::format("a module '{}' is already loaded; reload it, unload it first, or give this one another name",
                          chosen));
  }
  const Result<std::shared_ptr<Image>> image = linkImage(machine, module, chosen);
  if (!image) return image.error();

  const std::uint64_t random = machine.random;
  machine.library.add({chosen, *image});
  machine.note(LogLevel::info, "load", fmt::format("'{}' from {}", chosen, file));
  Result<> ready = initializeGlobals(machine, **image);
  if (ready) ready = startInitPrograms(machine, **image);
  if (ready) return chosen;
  const LoadedModule* loaded = machine.library.findModule(chosen);
  if (loaded != nullptr && loaded->image == *image) unloadModule(machine, chosen);
  machine.random = random;
  return ready.error();
}

Result<> unloadModule(Machine& machine, std::string_view name) {
  const LoadedModule* loaded = machine.library.findModule(name);
  if (loaded == nullptr) return Error{printable(fmt::format("there is no module '{}' to unload", name))};
  machine.stopAll(name);
  machine.note(LogLevel::info, "unload", fmt::format("'{}'", name));
  machine.dropped.push_back(std::make_shared<LoadedModule>(*loaded));
  std::vector<LoadedModule> remaining;
  for (const LoadedModule& module : machine.library.modules()) {
    if (&module != loaded) remaining.push_back(module);
  }
  machine.library.assign(std::move(remaining));
  return {};
}

} // namespace pxd::detail
