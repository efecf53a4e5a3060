#pragma once

// Turns SDL's key events into the keys of one frame. The autoplayer comes in by the same door, as events.

#include "engine/components.hpp"

#include <SDL.h>

#include <set>

namespace game {

class Keyboard {
public:
  /// Takes all waiting events. A key that went down and up again since the last time counts as held.
  Keys poll();
  bool isClosed() const { return isClosed_; }
  /// Queues the events of a player who now holds just these keys.
  void imitate(Keys keys);

private:
  std::set<SDL_Scancode> down_;
  Keys imitated_;
  bool isClosed_ = false;
};

} // namespace game
