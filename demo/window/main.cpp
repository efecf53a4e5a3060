// The window, the keys and the drawing. All that concerns scripts is in meadow.cpp.

#include "meadow.hpp"

#include <SDL.h>
#include <SDL_test_font.h>
#include <fmt/core.h>

#include <cmath>

namespace {

using demo::Meadow;

constexpr int width = 960;
constexpr int height = 600;
constexpr int barHeight = 44;
constexpr const char* saveFile = "meadow.save";

void drawSquare(SDL_Renderer* renderer, float x, float y, float size) {
  const SDL_FRect square{x * width - size / 2, y * height - size / 2, size, size};
  SDL_RenderFillRectF(renderer, &square);
}

void drawText(SDL_Renderer* renderer, int line, const std::string& text) {
  SDLTest_DrawString(renderer, 10, height + 9 + line * 17, text.substr(0, 117).c_str());
}

void draw(SDL_Renderer* renderer, const Meadow& meadow) {
  SDL_SetRenderDrawColor(renderer, 14, 17, 28, 255);
  SDL_RenderClear(renderer);
  for (const Meadow::Creature& creature : meadow.state().creatures) {
    const auto channel = [&](float peak) {
      const float wave = std::cos((creature.hue - peak) * 6.2832F);
      return static_cast<Uint8>(std::isfinite(wave) ? 150 + 105 * wave : 0);
    };
    SDL_SetRenderDrawColor(renderer, channel(0), channel(0.33F), channel(0.67F), 255);
    drawSquare(renderer, creature.x, creature.y, static_cast<float>(creature.size));
  }
  SDL_SetRenderDrawColor(renderer, 255, 214, 110, 255);
  drawSquare(renderer, meadow.state().ball[0], meadow.state().ball[1], 18);

  const SDL_Rect bar{0, height, width, barHeight};
  SDL_SetRenderDrawColor(renderer, 32, 38, 58, 255);
  SDL_RenderFillRect(renderer, &bar);
  SDL_SetRenderDrawColor(renderer, 240, 243, 250, 255);
  drawText(renderer, 0,
           fmt::format("{} scripts in {:.2f} ms   frame {}   {}", meadow.scripts().instanceCount(),
                       meadow.scriptMilliseconds(), meadow.scripts().frame(), meadow.notice()));
  SDL_SetRenderDrawColor(renderer, 150, 162, 190, 255);
  drawText(renderer, 1,
           "click: scare   S: save   L: restore   hold R: rewind   Esc: quit   edit creatures.prg to reload it");
  SDL_RenderPresent(renderer);
}

/// False when the player quits.
bool handleInput(Meadow& meadow) {
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
    const SDL_Keycode key = event.type == SDL_KEYDOWN && event.key.repeat == 0 ? event.key.keysym.sym : SDLK_UNKNOWN;
    if (event.type == SDL_QUIT || key == SDLK_ESCAPE) return false;
    if (event.type == SDL_MOUSEBUTTONDOWN)
      meadow.click(event.button.x / double{width}, event.button.y / double{height});
    if (key == SDLK_s) meadow.save(saveFile);
    if (key == SDLK_l) meadow.restore(saveFile);
  }
  return true;
}

int fail(const std::string& message) {
  fmt::print(stderr, "{}\n", message);
  return 1;
}

} // namespace

int main(int argc, char** argv) try {
  if (argc != 2) return fail("usage: pxd-window scripts/creatures.prg") + 1;
  const auto meadow = std::make_unique<Meadow>(argv[1]);
  if (const pxd::Result<> begun = meadow->begin(); !begun) return fail(begun.error().message);

  SDL_Window* window = nullptr;
  SDL_Renderer* renderer = nullptr;
  if (SDL_Init(SDL_INIT_VIDEO) != 0 ||
      SDL_CreateWindowAndRenderer(width, height + barHeight, SDL_WINDOW_RESIZABLE, &window, &renderer) != 0)
    return fail(std::string("cannot open a window: ") + SDL_GetError());
  if (std::string_view(SDL_GetCurrentVideoDriver()) == "offscreen")
    return fail("cannot open a window: there is no display; './dev demo' needs none");
  SDL_SetWindowTitle(window, "pxd");
  SDL_RenderSetLogicalSize(renderer, width, height + barHeight);

  for (Uint32 began = SDL_GetTicks(); handleInput(*meadow); began = SDL_GetTicks()) {
    meadow->reloadIfEdited();
    SDL_GetKeyboardState(nullptr)[SDL_GetScancodeFromKey(SDLK_r)] != 0 ? meadow->rewindOneFrame() : meadow->playFrame();
    draw(renderer, *meadow);
    SDL_Delay(16 - std::min<Uint32>(SDL_GetTicks() - began, 16));
  }
  SDL_Quit();
  return 0;
} catch (const std::exception& exception) {
  static_cast<void>(std::fputs(exception.what(), stderr));
  return 1;
}
