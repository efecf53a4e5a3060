#pragma once

// What `ScriptManager` takes and gives when it saves, rewinds and reloads.

#include <pxd/inspection.hpp>

#include <functional>
#include <memory>

namespace pxd {
namespace detail {
class Capture;
} // namespace detail

/// The activations that stood at one place when their module was reloaded.
struct ReloadedPlace {
  StackFrame from;
  std::optional<StackFrame> to; ///< Empty if they stayed in the old code.
  /// Why they stayed. Of those that moved: which new variables start at zero, or nothing.
  std::string reason;
  std::vector<InstanceHandle> instances;
};

struct ReloadReport {
  std::string module;
  std::vector<ReloadedPlace> moved;
  std::vector<ReloadedPlace> stayed;       ///< They run on in the old code, and move at the next place that matches.
  std::vector<std::string> newGlobals;     ///< They have their first values. One whose type changed is new.
  std::vector<std::string> droppedGlobals; ///< Only old code still sees them.
  std::vector<std::string> started;        ///< The new `trigger_on_init` programs.
};

/// For people, on one line or more, with no final newline.
PXD_API std::string toString(const ReloadReport& report);

/// Maps the engine's handles to those of a save, or back. It is not asked about the null entity.
using EntityTranslator = std::function<Entity(Entity)>;

struct SaveOptions {
  std::string_view userData = {}; ///< The engine's own bytes, so that one file holds the whole game.
  EntityTranslator translate = {};
};

struct RestoreOptions {
  EntityTranslator translate = {};
  /// Sees the save's `userData` once the save has passed its checks, and before the manager changes.
  /// An error from it ends the restore.
  std::function<Result<>(std::string_view userData)> accept = {};
  /// Where a module of the save is loaded now in another version, reload that version over the restored one.
  bool keepLoadedCode = true;
};

struct Restored {
  std::string userData;
  std::vector<ReloadReport> reloads;
  std::vector<std::string> unloaded; ///< Modules that were loaded, and that the save does not have.
};

/// A manager's state in memory, for `ScriptManager::rewind`. Taking another into the same object reuses its buffers.
/// It shares strings and lists with its manager, so it belongs to that manager's thread, and it must not outlive the
/// manager's `Allocator`.
class PXD_API Snapshot {
public:
  Snapshot();
  ~Snapshot();
  Snapshot(Snapshot&& other) noexcept;
  Snapshot& operator=(Snapshot&& other) noexcept;

  /// The frame that runs next after a rewind to it. Empty if nothing has been taken into it.
  std::optional<std::uint64_t> frame() const;

private:
  friend class ScriptManager;
  std::unique_ptr<detail::Capture> capture_;
};

/// All that a save holds, as JSON. It needs no bindings, and runs nothing.
PXD_API Result<std::string> inspectSave(std::string_view bytes, std::string_view origin);

} // namespace pxd
