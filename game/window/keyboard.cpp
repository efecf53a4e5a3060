#include "window/keyboard.hpp"

#include <algorithm>

namespace game {
namespace {

/// By their positions, so that WASD is the same cross on every layout.
constexpr std::pair<SDL_Scancode, Key> keyTable[] = {
    {SDL_SCANCODE_W, Key::up},        {SDL_SCANCODE_UP, Key::up},       {SDL_SCANCODE_S, Key::down},
    {SDL_SCANCODE_DOWN, Key::down},   {SDL_SCANCODE_A, Key::left},      {SDL_SCANCODE_LEFT, Key::left},
    {SDL_SCANCODE_D, Key::right},     {SDL_SCANCODE_RIGHT, Key::right}, {SDL_SCANCODE_SPACE, Key::fire},
    {SDL_SCANCODE_LSHIFT, Key::dash}, {SDL_SCANCODE_RSHIFT, Key::dash}, {SDL_SCANCODE_Q, Key::spell},
    {SDL_SCANCODE_E, Key::use},       {SDL_SCANCODE_RETURN, Key::use},  {SDL_SCANCODE_F, Key::item},
    {SDL_SCANCODE_ESCAPE, Key::menu}, {SDL_SCANCODE_F5, Key::save},     {SDL_SCANCODE_F9, Key::load},
    {SDL_SCANCODE_R, Key::rewind},
};

} // namespace

Keys Keyboard::poll() {
  std::set<SDL_Scancode> pressed;
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
    if (event.type == SDL_QUIT) isClosed_ = true;
    if (event.type == SDL_KEYUP) down_.erase(event.key.keysym.scancode);
    if (event.type == SDL_KEYDOWN && down_.insert(event.key.keysym.scancode).second)
      pressed.insert(event.key.keysym.scancode);
  }
  Keys keys;
  for (const auto& [code, key] : keyTable) {
    if (down_.contains(code) || pressed.contains(code)) keys.set(bitOf(key));
  }
  return keys;
}

void Keyboard::imitate(Keys keys) {
  Keys changed = keys ^ std::exchange(imitated_, keys);
  for (const auto& [code, key] : keyTable) {
    if (!changed[bitOf(key)]) continue;
    changed.reset(bitOf(key));
    SDL_Event event{};
    event.type = keys[bitOf(key)] ? SDL_KEYDOWN : SDL_KEYUP;
    event.key.keysym.scancode = code;
    SDL_PushEvent(&event);
  }
}

} // namespace game
