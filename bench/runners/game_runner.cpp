// The time that the game's scripts take, over the autoplayer's whole game.

#include "engine/autoplayer.hpp"
#include "engine/game.hpp"
#include "managed.hpp"

#include <numeric>

namespace bench {
namespace {

void check(const pxd::Result<>& result) {
  if (!result) throw std::runtime_error(result.error().message);
}

struct Recording {
  std::vector<game::Keys> keys;
  std::vector<std::size_t> orbs; ///< In each frame.
};

Recording record() {
  game::Game game({PXD_GAME_SCRIPTS});
  game::Autoplayer player(game.world());
  check(game.begin());
  check(player.begin(game::Sources(PXD_GAME_SCRIPTS)));
  Recording recording;
  while (!player.hasWon()) {
    if (recording.keys.size() == 54'000) throw std::runtime_error("the autoplayer has not won");
    game.play(recording.keys.emplace_back(player.decide()));
    recording.orbs.push_back(game.world().all("orb").size());
  }
  return recording;
}

/// The keys are played again several times, and each frame counts with its lowest time. So the slowest frame is one
/// that has much to do, and not one in which the system did something else.
void measureGame(const Request& request) {
  const Recording recording = record();
  std::vector<double> times(recording.keys.size(), HUGE_VAL);
  std::uint64_t hash = 0;
  for (int round = request.number("rounds", 3); round > 0; --round) {
    game::Game game({PXD_GAME_SCRIPTS});
    game.scripts().setTier(tierOf(request));
    check(game.begin());
    checkTier(game.scripts(), request, "world");
    for (std::size_t frame = 0; frame < times.size(); ++frame) {
      game.play(recording.keys[frame]);
      times[frame] = std::min(times[frame], game.scriptTime().count() * 1000);
    }
    hash = game.hash();
  }

  std::vector<double> crowded;
  for (std::size_t frame = 0; frame < times.size(); ++frame) {
    if (recording.orbs[frame] >= 1000) crowded.push_back(times[frame]);
  }
  if (crowded.empty()) throw std::runtime_error("no frame has 1,000 bullets");
  std::sort(crowded.begin(), crowded.end());
  printFigure("ms", std::accumulate(times.begin(), times.end(), 0.0));
  printFigure("frames", static_cast<double>(times.size()));
  printFigure("bullets", static_cast<double>(*std::max_element(recording.orbs.begin(), recording.orbs.end())));
  printFigure("medianCrowdedMs", crowded[crowded.size() / 2]);
  printFigure("slowestCrowdedMs", crowded.back());
  printFigure("slowestMs", *std::max_element(times.begin(), times.end()));
  printChecksum(hash);
}

} // namespace
} // namespace bench

int main(int argc, char** argv) try {
  const auto make = [](const bench::Workload&, const bench::Request&) -> std::unique_ptr<bench::Runtime> {
    throw std::runtime_error("this runner has only the job 'game'");
  };
  return bench::serve(argc, argv, make, {{"game", bench::measureGame}});
} catch (const std::exception& exception) {
  static_cast<void>(std::fputs(exception.what(), stderr));
  return 1;
}
