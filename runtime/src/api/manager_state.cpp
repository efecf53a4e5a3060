// The part of the public front that saves, rewinds and reloads.

#include "api/machine.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

Error refuse(std::string_view action) {
  return detail::plainError(fmt::format("cannot {} inside a callback; do it between two frames", action));
}

Result<Restored> restoreFrom(detail::Machine& machine, std::string_view bytes, std::string_view origin,
                             const RestoreOptions& options) {
  const detail::ApiCall call(machine);
  Result<Restored> restored = machine.restorer.restore(bytes, origin, options);
  machine.mover.matchOldCode();
  if (restored) machine.realTime.restart();
  return restored;
}

} // namespace

Snapshot::Snapshot() = default;
Snapshot::~Snapshot() = default;
Snapshot::Snapshot(Snapshot&& other) noexcept = default;
Snapshot& Snapshot::operator=(Snapshot&& other) noexcept = default;

std::optional<std::uint64_t> Snapshot::frame() const {
  return capture_ && capture_->filled ? std::optional(capture_->counters.frame) : std::nullopt;
}

Result<std::string> ScriptManager::save(const SaveOptions& options) const {
  if (machine_->turns.isBusy()) return refuse("save");
  std::string bytes = writeSave(machine_->state, machine_->interpreter, options);
  // A file that `restore` would refuse must not replace one that it takes.
  const std::uint64_t limit = detail::saveLimitOf(machine_->limits);
  if (bytes.size() <= limit) return bytes;
  return detail::plainError(fmt::format("cannot save: it would be larger than the saveSize limit of {} bytes", limit));
}

Result<> ScriptManager::saveToFile(const std::string& path, const SaveOptions& options) const {
  const Result<std::string> bytes = save(options);
  if (!bytes) return bytes.error();
  return detail::replaceFile(path, *bytes);
}

Result<Restored> ScriptManager::restore(std::string_view bytes, const RestoreOptions& options) {
  if (machine_->turns.isBusy()) return refuse("restore");
  return restoreFrom(*machine_, bytes, "save", options);
}

Result<Restored> ScriptManager::restoreFromFile(const std::string& path, const RestoreOptions& options) {
  if (machine_->turns.isBusy()) return refuse("restore");
  const Result<std::string> bytes = detail::readFile(path, detail::saveLimitOf(machine_->limits), "saveSize");
  if (!bytes) return bytes.error();
  return restoreFrom(*machine_, *bytes, path, options);
}

Result<> ScriptManager::snapshot(Snapshot& into) const {
  if (machine_->turns.isBusy()) return refuse("take a snapshot");
  if (!into.capture_ || into.capture_->heap != machine_->heap)
    into.capture_ = std::make_unique<detail::Capture>(machine_->heap);
  return into.capture_->take(machine_->state);
}

Result<> ScriptManager::rewind(const Snapshot& snapshot) {
  if (machine_->turns.isBusy()) return refuse("rewind");
  if (!snapshot.frame()) return detail::plainError("cannot rewind: the snapshot is empty");
  if (snapshot.capture_->heap != machine_->heap)
    return detail::plainError("cannot rewind: the snapshot is of another manager; use a save");
  Result<> rewound = snapshot.capture_->apply(machine_->state, true);
  machine_->mover.matchOldCode();
  return rewound;
}

Result<std::uint64_t> ScriptManager::stateHash() const {
  if (machine_->turns.isBusy()) return refuse("hash the state");
  return hashState(machine_->state, machine_->interpreter);
}

Result<ReloadReport> ScriptManager::reload(const std::string& path, std::string_view name) {
  const Result<VerifiedModule> module = loadModuleFile(path, machine_->limits.fileSize);
  if (!module) return module.error();
  return reload(*module, name);
}

Result<ReloadReport> ScriptManager::reloadFromMemory(std::string_view bytes, std::string_view name) {
  const Result<VerifiedModule> module = pxd::loadModule(bytes, name, machine_->limits.fileSize);
  if (!module) return module.error();
  return reload(*module, name);
}

Result<ReloadReport> ScriptManager::reload(const VerifiedModule& module, std::string_view name) {
  Result<std::vector<ReloadReport>> reports = reloadAll({{module, std::string(name)}});
  if (!reports) return reports.error();
  return std::move(reports->front());
}

Result<std::vector<ReloadReport>> ScriptManager::reloadAll(const std::vector<Patch>& patches) {
  if (machine_->turns.isBusy()) return refuse("reload");
  const detail::ApiCall machine(*machine_);
  detail::Rollback before(machine->state, machine->endings);
  Result<std::vector<ReloadReport>> reports = machine->reloader.reload(patches, before);
  machine->mover.matchOldCode();
  return reports;
}

} // namespace pxd
