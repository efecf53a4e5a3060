#include "window/window.hpp"

#include "engine/game.hpp"

#include <thread>

namespace game {

using namespace std::chrono_literals;

Window::~Window() {
  if (renderer_ != nullptr) SDL_DestroyRenderer(renderer_);
  if (window_ != nullptr) SDL_DestroyWindow(window_);
}

pxd::Result<> Window::open() {
  SDL_SetHint(SDL_HINT_RENDER_BATCHING, "1");
  if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0 ||
      SDL_CreateWindowAndRenderer(Painter::width, Painter::height, SDL_WINDOW_RESIZABLE, &window_, &renderer_) != 0)
    return pxd::Error{std::string("cannot open a window: ") + SDL_GetError()};
  if (std::string_view(SDL_GetCurrentVideoDriver()) == "offscreen")
    return pxd::Error{"cannot open a window: there is no display; --autoplay needs none"};
  SDL_SetWindowTitle(window_, "Emberkeep");
  SDL_RenderSetLogicalSize(renderer_, Painter::width, Painter::height);
  painter_.emplace(renderer_);
  due_ = Clock::now();
  return {};
}

void Window::tell(std::string notice) {
  if (notices_.size() == 3) notices_.pop_front();
  const auto time = notice.size() < 30 ? 2s : 8s;
  notices_.emplace_back(Clock::now() + time, std::move(notice));
}

void Window::show(const World& world) {
  due_ = std::max(due_, Clock::now() - 100ms) + std::chrono::duration_cast<Clock::duration>(Game::frameTime);
  if (Clock::now() > due_ && ++skipped_ < 4) return;
  skipped_ = 0;
  std::erase_if(notices_, [](const auto& notice) { return notice.first < Clock::now(); });
  std::vector<std::string> lines;
  for (const auto& notice : notices_) lines.push_back(notice.second);
  painter_->paint(world);
  painter_->paintNotices(lines);
  SDL_RenderPresent(renderer_);
  std::this_thread::sleep_until(due_);
}

} // namespace game
