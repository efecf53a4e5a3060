#include "../check.hpp"
#include "checks.hpp"
#include "game.hpp"

#include <algorithm>

namespace release {
namespace {

/// Compares with the lines of that frame and the later ones, of which there must be some.
void compareFrom(std::uint64_t frame, const Lines& recorded, const Lines& seen, const std::string& subject) {
  const auto first = std::find_if(recorded.begin(), recorded.end(),
                                  [&](const std::string& line) { return std::stoull(line) >= frame; });
  report(first != recorded.end(), subject + ": the release recorded nothing to compare with");
  const auto [wanted, got] = std::mismatch(first, recorded.end(), seen.begin(), seen.end());
  report(wanted == recorded.end() && got == seen.end(),
         subject + "\n  the release: " + (wanted == recorded.end() ? "nothing more" : *wanted) +
             "\n  this build:  " + (got == seen.end() ? "nothing more" : *got));
}

/// What a replay from `frame` must give. That is the release's record, unless the replay itself repeats the release's
/// one mistake: its reload in frame 4 of `patched` turned `int retyped` into a float, and replaced its 5 by the new
/// first value, 0.5. The right value is 5. It shows in one line of the trace, and in the hashes after that frame. The
/// release's saves from after the reload hold the 0.5, and go on exactly as recorded.
Record expectedFrom(std::uint64_t frame, const Scenario& scenario, Record recorded) {
  constexpr std::size_t wideningFrame = 4;
  if (scenario.name != "patched" || frame > wideningFrame) return recorded;
  CHECK(std::count(recorded.trace.begin(), recorded.trace.end(), "19 newcomer#3 print 8.5") == 1);
  std::replace(recorded.trace.begin(), recorded.trace.end(), std::string("19 newcomer#3 print 8.5"),
               std::string("19 newcomer#3 print 13"));
  recorded.hashes.resize(wideningFrame + 1);
  return recorded;
}

class Replay {
public:
  Replay(const Folder& folder, const Scenario& scenario, pxd::Tier tier)
      : folder_(folder), scenario_(scenario), tier_(tier), recorded_{folder.readLines(scenario.name + ".trace"),
                                                                     folder.readLines(scenario.name + ".hashes")} {}

  void fromStart(Code code) const {
    Game game(folder_, scenario_, tier_, code);
    game.load();
    compare(game, 0, code, code == Code::keptBinaries ? "the binaries" : "the sources");
  }

  void fromSave(std::uint64_t frame) const {
    Game game(folder_, scenario_, tier_);
    game.restore(folder_.read(scenario_.saveFile(frame)));
    compare(game, frame, Code::keptBinaries, "the save");
  }

  void fromSaveSavedAgain(std::uint64_t frame) const {
    Game first(folder_, scenario_, tier_);
    const std::string userData = first.restore(folder_.read(scenario_.saveFile(frame))).userData;
    Game second(folder_, scenario_, tier_);
    CHECK(second.restore(first.save()).userData == userData);
    compare(second, frame, Code::keptBinaries, "the save, saved again");
  }

  /// As a game does that loads its scripts, and then the player's save.
  void fromSaveOver(Code code, std::uint64_t frame) const {
    Game game(folder_, scenario_, tier_, code);
    game.load(frame);
    const pxd::Restored restored = game.restore(folder_.read(scenario_.saveFile(frame)));
    CHECK(restored.unloaded.empty());
    CHECK(code == Code::keptSources || restored.reloads.empty());
    compare(game, frame, code, code == Code::keptBinaries ? "the save over its binaries" : "the save over its sources");
  }

private:
  /// The hash covers the code, and a later compiler may write other code.
  void compare(Game& game, std::uint64_t frame, Code code, const std::string& origin) const {
    const std::string subject = scenario_.name + ", from " + origin + ", at frame " + std::to_string(frame) +
                                (tier_ == pxd::Tier::fast ? ", on the fast tier" : ", on the reference tier");
    const Record expected = expectedFrom(frame, scenario_, recorded_);
    Record seen = game.playToEnd();
    CHECK(frame + seen.hashes.size() == recorded_.hashes.size());
    seen.hashes.resize(expected.hashes.size() - frame);
    compareFrom(frame, expected.trace, seen.trace, subject + ": the trace");
    if (code == Code::keptBinaries) compareFrom(frame, expected.hashes, seen.hashes, subject + ": the hashes");
  }

  const Folder& folder_;
  const Scenario& scenario_;
  pxd::Tier tier_;
  Record recorded_;
};

} // namespace

void checkReplays(const Folder& folder) {
  for (const Scenario& scenario : scenarios()) {
    for (const pxd::Tier tier : {pxd::Tier::fast, pxd::Tier::reference}) {
      const Replay replay(folder, scenario, tier);
      replay.fromStart(Code::keptBinaries);
      replay.fromStart(Code::keptSources);
      for (const std::uint64_t frame : scenario.saves) {
        replay.fromSave(frame);
        replay.fromSaveSavedAgain(frame);
        replay.fromSaveOver(Code::keptBinaries, frame);
        replay.fromSaveOver(Code::keptSources, frame);
      }
    }
  }
}

} // namespace release
