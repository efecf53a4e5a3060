#include "state/restorer.hpp"

#include <pxd/detail/code_versions.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {

Result<Restorer::Updates> Restorer::compareModules(const Capture& saved, std::string_view origin,
                                                   const RestoreOptions& options, Restored& restored) const {
  Updates updates;
  std::unordered_set<std::string_view> names;
  for (const LoadedModule& module : saved.modules) {
    names.insert(module.name);
    const LoadedModule* loaded = live_.library.findModule(module.name);
    if (loaded != nullptr && options.keepLoadedCode &&
        !observe::isSameCode(loaded->image->verified, module.image->verified)) {
      updates.patches.push_back({loaded->image->verified, module.name});
      if (options.requireUpdate && options.requireUpdate(module.name)) updates.required.insert(module.name);
    } else if (loaded == nullptr && options.keepModule && !options.keepModule(module.name)) {
      restored.leftOut.push_back(module.name);
    } else if (const Result<> bound = linker_.checkExterns(module.image->module(), origin, module.name); !bound) {
      return bound.error();
    } else if (loaded == nullptr) {
      restored.fromSaveAlone.push_back(module.name);
    }
  }
  for (const LoadedModule& loaded : live_.library.modules()) {
    if (!names.contains(loaded.name)) restored.unloaded.push_back(loaded.name);
  }
  return updates;
}

void Restorer::leaveOut(const std::string& module, Restored& restored) {
  for (std::string& user : loading_.discard(module)) {
    std::erase(restored.fromSaveAlone, user);
    if (std::find(restored.leftOut.begin(), restored.leftOut.end(), user) == restored.leftOut.end())
      restored.leftOut.push_back(std::move(user));
  }
}

void Restorer::giveUpUpdate(const std::string& module, Error error, Restored& restored) {
  // Only a reload converts the enums that old code passes to the engine, so without one it must fit as it is.
  const LoadedModule* saved = live_.library.findModule(module);
  const bool fits = saved != nullptr && linker_.checkExterns(saved->image->module(), {});
  if (!fits) leaveOut(module, restored);
  restored.failedUpdates.push_back({module, std::move(error), !fits});
}

/// Each attempt starts from the restored state, so the outcome is as if the failed updates had never been loaded.
Result<> Restorer::update(Updates updates, Restored& restored) {
  for (;;) {
    std::erase_if(updates.patches, [&](const Patch& patch) { return live_.library.findModule(patch.name) == nullptr; });
    Rollback attempt(live_, endings_);
    Result<std::vector<ReloadReport>> reports = reloader_.reload(updates.patches, attempt);
    if (reports) {
      restored.reloads = std::move(*reports);
      return {};
    }
    const auto failed = updates.patches.begin() + static_cast<std::ptrdiff_t>(reloader_.failedPatch());
    if (attempt.hasFailed() || updates.required.contains(failed->name)) return reports.error();
    giveUpUpdate(failed->name, reports.error(), restored);
    updates.patches.erase(failed);
  }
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
  Updates updates;
  {
    const Turn busy(turns_); // The engine's callbacks must not restore in the midst of this restore.
    if (const Result<> read = readSave(live_, linker_, bytes, origin, options.translate, content); !read)
      return read.error();
    if (!content.wasOverLimit) heap.setAllowance(plainAllowance);
    if (heap.isOverLimit()) return fileError(origin, heap.explainLimit());
    if (const Result<> accepted = options.accept ? options.accept(content.userData) : Result<>(); !accepted)
      return accepted.error();
    Result<Updates> compared = compareModules(content.capture, origin, options, restored);
    if (!compared) return compared.error();
    updates = std::move(*compared);
  }
  restored.userData = std::move(content.userData);
  restored.droppedEntries = content.droppedEntries;

  Rollback before(live_, endings_);
  Result<> done = updates.required.empty() ? Result<>() : before.take();
  const std::uint64_t heldByBoth = heap.held();
  if (done) done = content.capture.apply(live_, false);
  if (!done) return fileError(origin, done.error().message);
  if (!updates.patches.empty()) {
    // What the earlier state has given up is no room for the updates' first values.
    heap.trim();
    const std::uint64_t freed = heldByBoth - std::min(heldByBoth, heap.held());
    heap.setAllowance(heap.allowance() - std::min(heap.allowance(), freed));
  }
  for (const std::string& name : std::vector(restored.leftOut)) leaveOut(name, restored);
  if (const Result<> updated = update(std::move(updates), restored); !updated) return before.undo(updated.error());
  for (const FailedUpdate& failure : restored.failedUpdates)
    log_.write({LogLevel::warning, "restore", {}, 0, failure.module}, [&] { return toString(failure); });
  if (restored.droppedEntries > 0) {
    log_.note(LogLevel::warning, "restore",
              fmt::format("maps have lost {} of their entries, whose keys are the same as earlier ones now",
                          restored.droppedEntries));
  }
  log_.note(LogLevel::info, "restore", fmt::format("'{}', with {} instances", origin, live_.store.liveCount()));
  return restored;
}

} // namespace pxd::detail
