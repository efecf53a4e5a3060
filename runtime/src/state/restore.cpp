// Restoring a save: reading it, putting it in the place of the present state, and reloading the present code over it.

#include "reload/reload.hpp"
#include "state/saves.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// Until a restore is sure to succeed, the present state stays beside the new one, and must not count against it.
class RoomForBoth {
public:
  explicit RoomForBoth(Machine& machine) : machine_(machine) {
    machine.heap.setLimit(machine.limits.managerMemory +
                          std::min(machine.heap.held() * 2, UINT64_MAX - machine.limits.managerMemory));
  }
  ~RoomForBoth() { machine_.heap.setLimit(machine_.limits.managerMemory); }
  RoomForBoth(const RoomForBoth&) = delete;
  RoomForBoth& operator=(const RoomForBoth&) = delete;

private:
  Machine& machine_;
};

} // namespace

Result<Restored> restoreSave(Machine& machine, std::string_view bytes, std::string_view origin,
                             const RestoreOptions& options) {
  if (const Result<> size = checkFileSize(origin, bytes.size(), machine.limits.fileSize); !size) return size.error();
  const RoomForBoth room(machine);
  SaveContent content(machine.sharedHeap);
  {
    const Turn busy(machine); // The engine's callbacks must not restore in the midst of this restore.
    if (const Result<> read = readSave(machine, bytes, origin, options.translate, content); !read) return read.error();
    if (const Result<> accepted = options.accept ? options.accept(content.userData) : Result<>(); !accepted)
      return accepted.error();
  }

  std::vector<std::pair<std::string, VerifiedModule>> patches;
  const std::vector<LoadedModule>& saved = content.capture.modules;
  for (const LoadedModule& module : saved) {
    const LoadedModule* loaded = options.keepLoadedCode ? machine.library.findModule(module.name) : nullptr;
    if (loaded != nullptr && *writeModule(loaded->image->verified) != *writeModule(module.image->verified)) {
      patches.emplace_back(module.name, loaded->image->verified);
    } else if (const Result<> bound = checkExterns(machine.bindings, module.image->module(), origin); !bound) {
      return bound.error();
    }
  }
  Restored restored{std::move(content.userData), {}, {}};
  for (const LoadedModule& loaded : machine.library.modules()) {
    if (std::none_of(saved.begin(), saved.end(), [&](const LoadedModule& each) { return each.name == loaded.name; }))
      restored.unloaded.push_back(loaded.name);
  }

  Capture before(machine.sharedHeap);
  Result<> done = patches.empty() ? Result<>() : before.take(machine);
  if (done) done = content.capture.apply(machine, false);
  if (!done) return fileError(origin, done.error().message);
  for (const auto& [name, module] : patches) {
    Result<ReloadReport> report = reloadModule(machine, module, name);
    if (!report) return undo(machine, before, report.error());
    restored.reloads.push_back(std::move(*report));
  }
  machine.lastRealFrame.reset();
  machine.note(LogLevel::info, "restore", fmt::format("'{}', with {} instances", origin, machine.store.liveCount()));
  return restored;
}

} // namespace pxd::detail
