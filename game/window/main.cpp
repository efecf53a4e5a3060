// The game's command line, and its main loop.

#include "engine/autoplayer.hpp"
#include "engine/game.hpp"
#include "window/keyboard.hpp"
#include "window/window.hpp"

#include <CLI/CLI.hpp>

#include <iostream>

namespace {

using namespace game;

struct Options {
  Game::Settings settings;
  bool autoplay = false;
  bool window = false;
  bool declarations = false;
  std::string tier = "native";
};

constexpr std::uint64_t longestAutoplay = 54'000; ///< Frames.

int fail(const std::string& message) {
  std::cerr << message << '\n';
  return 1;
}

/// A script's text must not steer the terminal.
std::string harmless(std::string text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if ((byte < ' ' && byte != '\n') || byte == 0x7F) text[at] = '?';
    if (byte == 0xC2 && static_cast<unsigned char>(text[at + 1]) < 0xA0) text.replace(at, 2, "?");
  }
  return text;
}

int play(Game& game, const Options& options) {
  if (const pxd::Result<> begun = game.begin(); !begun) return fail(begun.error().message);
  Autoplayer autoplayer(game.world());
  if (const pxd::Result<> begun =
          options.autoplay ? autoplayer.begin(Sources(options.settings.scripts)) : pxd::Result<>();
      !begun)
    return fail(begun.error().message);
  Window window;
  const bool isShown = options.window || !options.autoplay;
  if (const pxd::Result<> opened = isShown ? window.open() : pxd::Result<>(); !opened)
    return fail(opened.error().message);

  Keyboard keyboard;
  for (std::uint64_t frame = 0; !keyboard.isClosed() && !game.isOver(); ++frame) {
    if (options.autoplay) keyboard.imitate(autoplayer.decide());
    game.play(keyboard.poll());
    for (const std::string& notice : game.takeNotices()) {
      std::cerr << harmless(notice) << '\n';
      window.tell(notice);
    }
    if (autoplayer.hasWon()) {
      std::cout << "victory\n";
      return 0;
    }
    if (options.autoplay && frame == longestAutoplay)
      return fail("the autoplayer has not won in 15 minutes of game time");
    if (isShown) window.show(game.world());
    if (isShown && frame % 8 == 0) game.watch();
  }
  return options.autoplay ? fail("the game was ended before the autoplayer had won") : 0;
}

} // namespace

int main(int argc, char** argv) try {
  Options options;
  CLI::App command("Emberkeep, a game whose every rule is a pxd script");
  command.add_option("scripts", options.settings.scripts, "The folder of the scripts")
      ->required()
      ->check(CLI::ExistingDirectory);
  command.add_flag("--autoplay", options.autoplay, "Play to the end with no window, and print 'victory'");
  command.add_flag("--window", options.window, "Show the autoplayer's game");
  command.add_option("--save-file", options.settings.saveFile, "Where F5 saves")->capture_default_str();
  command.add_option("--tier", options.tier, "How scripts are run")
      ->check(CLI::IsMember({"native", "fast", "reference"}));
  command.add_flag("--declarations", options.declarations, "Write engine.prg into the folder, and do not play");
  CLI11_PARSE(command, argc, argv);

  Game game(options.settings);
  if (options.tier != "native") game.scripts().setTier(options.tier == "fast" ? pxd::Tier::fast : pxd::Tier::reference);
  if (options.declarations) {
    const pxd::Result<> written = game.scripts().writeDeclarations((options.settings.scripts / "engine.prg").string());
    return written ? 0 : fail(written.error().message);
  }
  if (SDL_Init(SDL_INIT_EVENTS) != 0) return fail(SDL_GetError());
  const int status = play(game, options);
  SDL_Quit();
  return status;
} catch (const std::exception& exception) {
  static_cast<void>(std::fputs(exception.what(), stderr));
  return 1;
}
