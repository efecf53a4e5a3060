#include "state/restorer.hpp"

#include <pxd/detail/code_versions.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {

Result<std::vector<Patch>> Restorer::compareModules(const Capture& saved, std::string_view origin,
                                                    const RestoreOptions& options, Restored& restored) const {
  std::vector<Patch> patches;
  std::unordered_set<std::string_view> names;
  for (const LoadedModule& module : saved.modules) {
    names.insert(module.name);
    const LoadedModule* loaded = live_.library.findModule(module.name);
    if (loaded != nullptr && options.keepLoadedCode &&
        !observe::isSameCode(loaded->image->verified, module.image->verified)) {
      patches.push_back({loaded->image->verified, module.name});
    } else if (loaded == nullptr && options.keepModule && !options.keepModule(module.name)) {
      restored.leftOut.push_back(module.name);
    } else if (const Result<> bound = linker_.checkExterns(module.image->module(), origin); !bound) {
      return bound.error();
    } else if (loaded == nullptr) {
      restored.fromSaveAlone.push_back(module.name);
    }
  }
  for (const LoadedModule& loaded : live_.library.modules()) {
    if (!names.contains(loaded.name)) restored.unloaded.push_back(loaded.name);
  }
  return patches;
}

Result<Restored> Restorer::restore(std::string_view bytes, std::string_view origin, const RestoreOptions& options) {
  if (const std::uint64_t limit = saveLimitOf(live_.limits); bytes.size() > limit)
    return fileError(origin, fmt::format("the file is larger than the saveSize limit of {} bytes", limit));
  // Until the restore is sure to succeed, the present state stays beside the new one, and must not count against it.
  Heap& heap = *live_.heap;
  const AllowanceScope scope(heap);
  heap.trim();
  heap.allow(heap.held());
  // A patch can leave scripts over the limit, and their save must open. Whether this is one shows only at its end.
  const std::uint64_t plainAllowance = heap.allowance();
  heap.allow(live_.limits.managerMemory);
  heap.allow(live_.limits.managerMemory);

  SaveContent content(live_.heap);
  Restored restored;
  std::vector<Patch> patches;
  {
    const Turn busy(turns_); // The engine's callbacks must not restore in the midst of this restore.
    if (const Result<> read = readSave(live_, linker_, bytes, origin, options.translate, content); !read)
      return read.error();
    if (!content.wasOverLimit) heap.setAllowance(plainAllowance);
    if (heap.isOverLimit()) return fileError(origin, heap.explainLimit());
    if (const Result<> accepted = options.accept ? options.accept(content.userData) : Result<>(); !accepted)
      return accepted.error();
    Result<std::vector<Patch>> compared = compareModules(content.capture, origin, options, restored);
    if (!compared) return compared.error();
    patches = std::move(*compared);
  }
  restored.userData = std::move(content.userData);

  Rollback before(live_, lifecycle_);
  Result<> done = patches.empty() ? Result<>() : before.take();
  if (done) done = content.capture.apply(live_, false);
  if (!done) return fileError(origin, done.error().message);
  for (const std::string& name : restored.leftOut) loading_.unload(name);
  Result<std::vector<ReloadReport>> reports = reloader_.reload(patches, before);
  if (!reports) return reports.error();
  restored.reloads = std::move(*reports);
  log_.note(LogLevel::info, "restore", fmt::format("'{}', with {} instances", origin, live_.store.liveCount()));
  return restored;
}

} // namespace pxd::detail
