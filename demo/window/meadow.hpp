#pragma once

#include <pxd/script_manager.hpp>

#include <deque>
#include <filesystem>

namespace demo {

/// The game behind the window: thousands of creatures, each moved by a script instance of its own.
class Meadow {
public:
  static constexpr std::size_t creatureCount = 5000;

  struct Creature {
    float x = 0;
    float y = 0;
    float hue = 0;
    std::int32_t size = 0;
  };
  /// All that the engine knows. It is plain data, so a save holds it as its bytes.
  struct State {
    std::array<Creature, creatureCount> creatures{};
    std::array<float, 2> ball{0.3F, 0.6F};
    std::array<float, 2> velocity{0.003F, 0.002F};
  };

  explicit Meadow(std::string script);

  pxd::Result<> begin();
  void playFrame();
  void click(double x, double y);

  // Each of these says what happened in `notice`.
  void save(const std::string& path);
  void restore(const std::string& path);
  void rewindOneFrame();
  void reloadIfEdited();

  const State& state() const { return state_; }
  const pxd::ScriptManager& scripts() const { return scripts_; }
  /// What `handleScripts` took, smoothed over a few frames.
  double scriptMilliseconds() const { return scriptMilliseconds_; }
  const std::string& notice() const { return notice_; }

private:
  static constexpr std::size_t rememberedFrames = 120;

  struct Moment {
    pxd::Snapshot scripts;
    State state;
  };

  Creature& creature(pxd::Entity entity) { return state_.creatures.at(static_cast<std::size_t>(entity.id - 1)); }
  void tell(const std::string& text);

  std::string script_;
  std::filesystem::file_time_type edited_;
  pxd::ScriptManager scripts_;
  std::optional<pxd::VerifiedModule> newest_;
  State state_;
  std::deque<std::unique_ptr<Moment>> past_;
  bool hasRewound_ = false;
  std::array<double, 2> pointer_{};
  double scriptMilliseconds_ = 0;
  std::string notice_;
};

} // namespace demo
