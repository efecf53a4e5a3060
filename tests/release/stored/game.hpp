#pragma once

#include "folder.hpp"

namespace release {

/// Where a game gets its code.
enum class Code : std::uint8_t { keptBinaries, keptSources };

/// What a game did. Each line starts with its frame.
struct Record {
  Lines trace;
  Lines hashes; ///< Of the state before each frame.
};

/// The engine that plays a scenario. Its own state, the latent calls that it owes, goes into a save as `userData`.
class Game {
public:
  Game(const Folder& folder, const Scenario& scenario, pxd::Tier tier, Code code = Code::keptBinaries);

  /// Loads the version of each module that the scenario has when it reaches that frame.
  void load(std::uint64_t frame = 0);
  std::string save() const;
  /// Starts the record afresh.
  pxd::Restored restore(const std::string& bytes);

  bool isOver() const { return scripts_.frame() >= scenario_.frames; }
  void playFrame();
  const Record& playToEnd();

  const Record& record() const { return record_; }
  pxd::ScriptManager& scripts() { return scripts_; }

private:
  struct Question {
    std::uint64_t due = 0;
    pxd::Ticket ticket;
  };

  void bindFunctions();
  void listen();
  void act();
  pxd::VerifiedModule moduleOf(const Script& script) const;
  void note(std::string_view program, pxd::InstanceHandle instance, const std::string& effect);
  void note(const std::string& effect) { note(scripts_.currentProgram(), scripts_.currentInstance(), effect); }

  const Folder& folder_;
  const Scenario& scenario_;
  Code code_;
  std::vector<Question> questions_;
  Record record_;
  pxd::ScriptManager scripts_;
};

} // namespace release
