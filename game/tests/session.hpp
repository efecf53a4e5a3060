#pragma once

#include "engine/autoplayer.hpp"
#include "engine/game.hpp"
#include "support/catch.hpp"
#include "support/dice.hpp"

#include <fstream>
#include <random>

namespace test {

template <class Result> std::string messageOf(const Result& result) {
  return result ? "no error" : result.error().message;
}

inline game::Keys only(game::Key key) { return game::Keys().set(bitOf(key)); }

/// A game on its own copy of the scripts.
struct Session {
  explicit Session(std::size_t moments = 0) : game({copyScripts(), folder / "game.save", moments}) {}
  ~Session() { std::filesystem::remove_all(folder); }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  std::filesystem::path copyScripts() const {
    std::filesystem::copy(PXD_GAME_SCRIPTS, folder, std::filesystem::copy_options::recursive);
    return folder;
  }
  std::string read(const std::string& file) const {
    std::ifstream in(folder / file, std::ios::binary);
    return {std::istreambuf_iterator<char>(in), {}};
  }
  /// Dates the file back, since the game leaves one alone that an editor may still be writing.
  void write(const std::string& file, const std::string& text) {
    std::ofstream(folder / file, std::ios::binary) << text;
    std::filesystem::last_write_time(folder / file,
                                     std::filesystem::file_time_type::clock::now() - std::chrono::minutes(++writes));
  }
  void edit(const std::string& file, const std::string& from, const std::string& to) {
    std::string text = read(file);
    REQUIRE(text.find(from) != std::string::npos);
    write(file, text.replace(text.find(from), from.size(), to));
    watch();
  }
  void watch() {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      const auto latest = std::filesystem::file_time_type::clock::now() - std::chrono::seconds(1);
      if (entry.last_write_time() > latest) std::filesystem::last_write_time(entry, latest);
    }
    game.watch();
  }

  void play(int frames, game::Keys keys = {}) {
    for (int frame = 0; frame < frames; ++frame) game.play(keys);
  }
  void tap(game::Key key) {
    play(1, only(key));
    play(5);
  }
  std::string notices() {
    std::string text;
    for (const std::string& notice : game.takeNotices()) text += notice + '\n';
    return text;
  }
  bool shows(std::string_view text) {
    for (auto [entity, look] : game.world().registry.view<game::Look>().each()) {
      if (look.text.find(text) != std::string::npos) return true;
    }
    return false;
  }
  glm::vec2 hero() { return game.world().registry.get<game::Body>(game.world().nearest("hero", {})).at; }
  /// Begins, skips the opening, and checks that the hero can walk.
  void beginAndWalk() {
    REQUIRE_OK(game.begin());
    play(30);
    tap(game::Key::use);
    checkThatItGoesOn();
  }
  void checkThatItGoesOn() {
    const float before = hero().x;
    play(10, only(game::Key::right));
    CHECK(hero().x > before + 0.5F);
    play(10, only(game::Key::left));
  }

  std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("pxd-game-" + std::to_string(std::random_device()()));
  int writes = 0;
  game::Game game;
};

/// The autoplayer's game.
struct Playthrough {
  static constexpr std::size_t framesBetweenHashes = 250;

  std::vector<game::Keys> keys;
  std::vector<std::uint64_t> hashes; ///< Before every so many frames, and at the end.
  std::vector<std::string> saves;    ///< At the same frames.
  std::size_t mostOrbs = 0;
  bool wasNative = false;
  std::map<std::string, int> bag;
  std::map<std::string, bool> memory;
  std::string notices;
};

inline const Playthrough& playthrough() {
  static const Playthrough recorded = [] {
    Playthrough run;
    Session session;
    game::Autoplayer player(session.game.world());
    REQUIRE_OK(session.game.begin());
    REQUIRE_OK(player.begin(game::Sources(session.folder)));
    while (!player.hasWon() && run.keys.size() < 54'000) {
      if (run.keys.size() % Playthrough::framesBetweenHashes == 0) {
        run.hashes.push_back(session.game.hash());
        run.saves.push_back(*session.game.save());
      }
      session.game.play(run.keys.emplace_back(player.decide()));
      run.mostOrbs = std::max(run.mostOrbs, session.game.world().all("orb").size());
    }
    REQUIRE(session.shows("VICTORY"));
    run.hashes.push_back(session.game.hash());
    run.bag = *session.game.scripts().global<std::map<std::string, int>>("bag");
    run.memory = *session.game.scripts().global<std::map<std::string, bool>>("memory");
    run.wasNative = session.game.scripts().isNative("world") && session.game.scripts().isNative("menu");
    run.notices = session.notices();
    return run;
  }();
  return recorded;
}

} // namespace test
