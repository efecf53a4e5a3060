#pragma once

// What `ScriptManager` takes and gives when it saves, rewinds and reloads.

#include <pxd/inspection.hpp>
#include <pxd/verifier.hpp>

#include <functional>
#include <memory>

namespace pxd {
namespace detail {
class Capture;
} // namespace detail

/// The activations that stood at one location when their module was reloaded.
struct ReloadedPlace {
  StackFrame from;
  std::optional<StackFrame> to; ///< Empty if they stayed in the old code.
  /// Why they stayed. Of those that moved: which variables start at zero and which are lost, or nothing.
  std::string reason;
  std::vector<InstanceHandle> instances;
  std::vector<std::string> lost = {}; ///< The local variables whose values are gone.
};

struct Rename {
  std::string from;
  std::string to;
};

struct ReloadReport {
  std::string module;
  std::vector<ReloadedPlace> moved;
  std::vector<ReloadedPlace> stayed; ///< They run on in the old code, and move at the next crossing that matches.
  std::vector<std::string>
      newGlobals; ///< They have their first values. One whose type has changed is new, unless it has widened.
  std::vector<std::string> droppedGlobals; ///< Only old code still sees them.
  std::vector<std::string> started;        ///< The new `trigger_on_init` programs.
  std::vector<std::string> convertedGlobals =
      {};                           ///< They keep their meaning in a wider type, or in an enum's new numbers.
  std::vector<Rename> renamed = {}; ///< Programs and functions.
  /// A sentence for each value whose meaning could not be kept, or cannot be known.
  std::vector<std::string> doubts = {};
};

/// A module's new code, for `ScriptManager::reloadAll`.
struct Patch {
  VerifiedModule module;
  std::string name = {}; ///< As for `ScriptManager::load`.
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
  /// Is asked about each module that the save has and that is not loaded now, such as a mod that the player has
  /// removed. With false, the module is left out, with its instances and globals. Without this, all are restored.
  std::function<bool(std::string_view name)> keepModule = {};
  /// Is asked about each module that is loaded now in another version than the save's. With true, the whole restore
  /// fails if that version cannot be reloaded over the save. Without this, it fails for none.
  std::function<bool(std::string_view name)> requireUpdate = {};
};

/// A loaded version that could not be reloaded over the save's module of its name.
struct FailedUpdate {
  std::string module;
  Error error;
  /// The save's code does not fit the engine's bindings or enums either, so the module is gone, with its instances and
  /// globals. Otherwise it runs on in the save's code.
  bool isLeftOut = false;
};

/// For people, with no final newline.
PXD_API std::string toString(const FailedUpdate& failure);

struct Restored {
  std::string userData;
  std::vector<ReloadReport> reloads;
  std::vector<std::string> unloaded;           ///< Modules that were loaded, and that the save does not have.
  std::vector<std::string> fromSaveAlone = {}; ///< Modules that were not loaded, and now run the save's own code.
  std::vector<std::string> leftOut = {};       ///< Those that `keepModule` refused.
  std::vector<FailedUpdate> failedUpdates = {};
  /// How many entries of maps are left out, because `translate` has given their keys the entity of an earlier key.
  std::uint64_t droppedEntries = 0;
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
