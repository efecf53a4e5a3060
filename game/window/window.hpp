#pragma once

// The window, and the pace of 60 frames a second.

#include "window/painter.hpp"

#include <pxd/result.hpp>

#include <chrono>
#include <deque>

namespace game {

class Window {
public:
  Window() = default;
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  pxd::Result<> open();
  /// Shows the line for some seconds.
  void tell(std::string notice);
  /// Draws the world, and waits until the next frame is due. It leaves the drawing out where that would slow the game.
  void show(const World& world);

private:
  using Clock = std::chrono::steady_clock;

  SDL_Window* window_ = nullptr;
  SDL_Renderer* renderer_ = nullptr;
  std::optional<Painter> painter_;
  std::deque<std::pair<Clock::time_point, std::string>> notices_; ///< Each with the time at which it goes.
  Clock::time_point due_;
  int skipped_ = 0;
};

} // namespace game
