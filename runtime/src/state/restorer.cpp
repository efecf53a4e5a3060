#include "state/restorer.hpp"

#include <pxd/detail/code_versions.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// Until a restore is sure to succeed, the present state stays beside the new one, and must not count against it.
class RoomForBoth {
public:
  explicit RoomForBoth(const LiveState& live) : live_(live) {
    live.heap->setLimit(live.limits.managerMemory +
                        std::min(live.heap->held() * 2, UINT64_MAX - live.limits.managerMemory));
  }
  ~RoomForBoth() { live_.heap->setLimit(live_.limits.managerMemory); }
  RoomForBoth(const RoomForBoth&) = delete;
  RoomForBoth& operator=(const RoomForBoth&) = delete;

private:
  const LiveState& live_;
};

} // namespace

Result<Restored> Restorer::restore(std::string_view bytes, std::string_view origin, const RestoreOptions& options) {
  if (const Result<> size = checkFileSize(origin, bytes.size(), live_.limits.fileSize); !size) return size.error();
  const RoomForBoth room(live_);
  SaveContent content(live_.heap);
  {
    const Turn busy(turns_); // The engine's callbacks must not restore in the midst of this restore.
    if (const Result<> read = readSave(live_, linker_, bytes, origin, options.translate, content); !read)
      return read.error();
    if (const Result<> accepted = options.accept ? options.accept(content.userData) : Result<>(); !accepted)
      return accepted.error();
  }

  std::vector<std::pair<std::string, VerifiedModule>> patches;
  const std::vector<LoadedModule>& saved = content.capture.modules;
  for (const LoadedModule& module : saved) {
    const LoadedModule* loaded = options.keepLoadedCode ? live_.library.findModule(module.name) : nullptr;
    if (loaded != nullptr && !observe::isSameCode(loaded->image->verified, module.image->verified)) {
      patches.emplace_back(module.name, loaded->image->verified);
    } else if (const Result<> bound = linker_.checkExterns(module.image->module(), origin); !bound) {
      return bound.error();
    }
  }
  Restored restored{std::move(content.userData), {}, {}};
  for (const LoadedModule& loaded : live_.library.modules()) {
    if (std::none_of(saved.begin(), saved.end(), [&](const LoadedModule& each) { return each.name == loaded.name; }))
      restored.unloaded.push_back(loaded.name);
  }

  Rollback before(live_, lifecycle_);
  Result<> done = patches.empty() ? Result<>() : before.take();
  if (done) done = content.capture.apply(live_, false);
  if (!done) return fileError(origin, done.error().message);
  for (const auto& [name, module] : patches) {
    Rollback beforeThis(live_, lifecycle_);
    Result<ReloadReport> report = reloader_.reload(module, name, beforeThis);
    if (!report) return before.undo(report.error());
    restored.reloads.push_back(std::move(*report));
  }
  log_.note(LogLevel::info, "restore", fmt::format("'{}', with {} instances", origin, live_.store.liveCount()));
  return restored;
}

} // namespace pxd::detail
