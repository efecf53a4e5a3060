#include "modules/used_code.hpp"

#include "modules/imports.hpp"
#include "values/function_values.hpp"

namespace pxd::detail {
namespace {

bool isOldWithValues(const Image& image) { return image.retired && image.types.hasFunctionValues(); }

void addTargetsOfValues(std::span<const LoadedModule> modules, const InstanceStore& store, const Stacks& stacks,
                        std::unordered_set<const Image*>& used) {
  for (const LoadedModule& module : modules) {
    if (!module.retired.empty()) used.insert(module.image.get());
  }
  std::vector<const Image*> pending(used.begin(), used.end());
  FunctionValueWalk walk;
  const auto search = [&](Cell value, Type type) {
    walk.walk(value, type, [&](Cell function) {
      if (used.insert(codeOf(function).image).second) pending.push_back(codeOf(function).image);
    });
  };
  store.forEachLive([&](Instance& instance, Position /*position*/) { stacks.forEachCounted(instance, search); });
  while (!pending.empty()) {
    const Image& image = *pending.back();
    pending.pop_back();
    for (const std::shared_ptr<GlobalSlot>& slot : image.globals) search(slot->cells[0], slot->type);
  }
}

/// Adds the old versions whose exported functions old code would call. Gives whether there were any more.
bool addTargetsOfImports(std::span<const LoadedModule> modules, std::unordered_set<const Image*>& used) {
  const std::size_t before = used.size();
  for (std::vector<const Image*> pending(used.begin(), used.end()); !pending.empty();) {
    const Image& importer = *pending.back();
    pending.pop_back();
    if (!importer.retired || importer.imports.empty()) continue;
    for (const Extern& import : importer.module().externs) {
      const auto exporter = std::find_if(modules.begin(), modules.end(),
                                         [&](const LoadedModule& module) { return module.name == import.module; });
      if (!import.isImport() || exporter == modules.end() || exporter->retired.empty()) continue;
      const Code* function = findFitting(*exporter, importer, import);
      if (function != nullptr && function->image->retired && used.insert(function->image).second)
        pending.push_back(function->image);
    }
  }
  return used.size() > before;
}

} // namespace

UsedCode findUsedCode(std::span<const LoadedModule> modules, const InstanceStore& store, const Stacks& stacks) {
  UsedCode used;
  store.forEachLive([&](Instance& instance, Position /*position*/) {
    if (!instance.outdated) return; // One that is outdated is also exact.
    Activation activation{instance.code, instance.pc, instance.window, StackId::empty};
    do {
      used.images.insert(activation.code->image);
    } while (moveToCaller(activation));
  });
  addTargetsOfImports(modules, used.images);
  const bool mayHaveValues = std::any_of(modules.begin(), modules.end(), [](const LoadedModule& module) {
    return std::any_of(module.retired.begin(), module.retired.end(),
                       [](const auto& image) { return isOldWithValues(*image); });
  });
  if (!mayHaveValues) return used;
  do {
    addTargetsOfValues(modules, store, stacks, used.images);
  } while (addTargetsOfImports(modules, used.images));
  used.hasSearchedValues =
      std::any_of(used.images.begin(), used.images.end(), [](const Image* image) { return isOldWithValues(*image); });
  return used;
}

} // namespace pxd::detail
