#pragma once

// Plays the game as a person would: it looks at the world, and holds keys. How to win is in `autoplay.prg`, which runs
// in a manager of its own, and so is no part of the game's state.

#include "engine/bindings.hpp"
#include "engine/sources.hpp"

namespace game {

class Autoplayer {
public:
  explicit Autoplayer(World& world);

  pxd::Result<> begin(const Sources& sources);
  /// The keys for the next frame.
  Keys decide();
  bool hasWon() const { return hasWon_; }

private:
  pxd::ScriptManager mind_;
  Keys keys_;
  bool hasWon_ = false;
};

} // namespace game
