#pragma once

// A game is a world and the scripts that rule it, kept in step: each frame moves the world, tells the scripts what has
// happened, and runs them. Saving, loading and rewinding always take the two together. It needs no window.

#include "engine/bindings.hpp"
#include "engine/sources.hpp"
#include "engine/world_copy.hpp"

#include <deque>
#include <set>

namespace game {

class Game {
public:
  static constexpr std::chrono::duration<int, std::ratio<1, 60>> frameTime{1};
  /// A rewind goes back to a moment, and there is one before every so many frames.
  static constexpr std::uint64_t framesInMoment = 4;

  struct Settings {
    std::filesystem::path scripts;
    std::string saveFile = "game.save";
    std::size_t moments = 120;
  };

  explicit Game(Settings settings);

  /// Begins a new game. A mod that does not load is only a notice.
  pxd::Result<> begin();
  /// Does what the keys ask for, which is mostly to play one frame.
  void play(Keys keys);
  /// Reloads the scripts if a file has been edited.
  void watch();

  pxd::Result<std::string> save() const;
  pxd::Result<> restore(std::string_view bytes);
  /// False if no earlier moment is kept.
  bool rewind();
  /// Of the scripts and the world together.
  std::uint64_t hash() const;

  bool isOver() const { return isOver_; }
  /// What the player should be told and has not been, oldest first.
  std::vector<std::string> takeNotices() { return std::exchange(notices_, {}); }
  /// What the last frame spent in scripts: in telling them of events, in running them, and in what they called.
  std::chrono::duration<double> scriptTime() const { return scriptTime_; }
  World& world() { return world_; }
  pxd::ScriptManager& scripts() { return scripts_; }

private:
  /// What scripts can ask for that has to wait for the frame's end.
  enum class Request : std::uint8_t { save, load, restart, quit };
  struct Moment {
    pxd::Snapshot scripts;
    WorldCopy world;
  };

  void bindControls();
  void remember();
  void runFrame(Keys keys);
  void tellScripts(const Happenings& happened, Keys pressed);
  void applyFreeze();
  void carryOut(Request request);
  pxd::Result<pxd::Restored> restoreWith(const std::function<pxd::Result<pxd::Restored>(pxd::RestoreOptions)>& read);
  pxd::Result<std::vector<pxd::Patch>> compileOwn();
  pxd::Result<pxd::Patch> compile(const std::string& file);
  void updateMods();
  void dropMod(const std::string& name);
  void dropFaultyMods();

  Settings settings_;
  Sources sources_;
  World world_;
  pxd::ScriptManager scripts_;
  std::deque<Moment> past_;
  std::vector<pxd::Patch> edits_; ///< The newest code, once it has been edited while moments were kept.
  std::set<std::string> faultyMods_;
  std::optional<Request> request_;
  std::vector<std::string> notices_;
  std::chrono::duration<double> scriptTime_{};
  Keys lastKeys_;
  unsigned rewindFrames_ = 0; ///< For which the key has been held.
  bool hasRewound_ = false;
  bool isOver_ = false;
};

} // namespace game
