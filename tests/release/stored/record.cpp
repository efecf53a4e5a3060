// Writes a release's binaries, saves, traces and hashes, from the sources in its folder.

#include "../check.hpp"
#include "game.hpp"

#include <algorithm>

namespace {

void recordScenario(const release::Folder& folder, const release::Scenario& scenario) {
  for (const release::Script& script : scenario.scripts) folder.create(script.binary(), folder.build(script));
  release::Game game(folder, scenario, pxd::Tier::fast);
  for (game.load(); !game.isOver(); game.playFrame()) {
    const std::uint64_t frame = game.scripts().frame();
    if (std::count(scenario.saves.begin(), scenario.saves.end(), frame) != 0)
      folder.create(scenario.saveFile(frame), game.save());
  }
  folder.createLines(scenario.name + ".trace", game.record().trace);
  folder.createLines(scenario.name + ".hashes", game.record().hashes);
}

} // namespace

int main(int count, char** arguments) {
  try {
    if (count != 2) throw std::runtime_error("usage: pxd-release-record FOLDER");
    const release::Folder folder(arguments[1]);
    for (const release::Scenario& scenario : release::scenarios()) recordScenario(folder, scenario);
    return 0;
  } catch (const std::exception& failure) {
    std::puts(failure.what());
    return 1;
  }
}
