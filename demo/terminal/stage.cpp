#include "terminal/stage.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <thread>

namespace demo {
namespace {

constexpr std::chrono::milliseconds frameTime(20);

} // namespace

void Canvas::put(int x, int y, std::string_view text, int colour) {
  for (; !text.empty(); ++x) {
    const std::string_view character = pxd::detail::firstCharacter(text);
    text.remove_prefix(character.size());
    if (x < 0 || x >= width || y < 0 || y >= height) continue;
    glyphs_.at(static_cast<std::size_t>(y)).at(static_cast<std::size_t>(x)) = {std::string(character), colour};
  }
}

void Canvas::bar(int x, int y, int size, int value, int most, int colour) {
  const int filled = (std::clamp(value, 0, most) * size + most - 1) / most;
  for (int i = 0; i < size; ++i) put(x + i, y, i < filled ? "█" : "░", i < filled ? colour : 240);
}

std::string Canvas::row(int y) const {
  std::string text;
  int colour = -1;
  for (const Glyph& glyph : glyphs_.at(static_cast<std::size_t>(y))) {
    if (glyph.text != " " && std::exchange(colour, glyph.colour) != glyph.colour)
      text += fmt::format("\x1b[38;5;{}m", colour);
    text += glyph.text;
  }
  return text + "\x1b[0m";
}

void Stage::say(double seconds, std::string_view line) {
  const std::string text = fmt::format("{:5.1f}s  {}", seconds, pxd::detail::printable(line));
  if (!animated_) fmt::print("{}\n", text);
  lines_.push_back(text);
  if (lines_.size() > shownLines) lines_.pop_front();
}

void Stage::redraw(Scene& scene) {
  Canvas canvas;
  scene.draw(canvas);
  // Drawing goes over the last picture, with wrapping off so that a narrow terminal cannot shift it.
  std::string screen = std::exchange(drawn_, true) ? fmt::format("\x1b[{}A", height) : "";
  screen += "\x1b[?7l";
  for (int y = 0; y < Canvas::height; ++y) screen += "  " + canvas.row(y) + "\x1b[K\n";
  screen += "\x1b[K\n";
  for (std::size_t i = 0; i < shownLines; ++i) screen += " " + (i < lines_.size() ? lines_[i] : "") + "\x1b[K\n";
  fmt::print("{}\x1b[?7h", screen);
  static_cast<void>(std::fflush(stdout));
}

bool Stage::play(Engine& engine, Scene& scene, const std::string& scripts) {
  bool faulted = false;
  engine.onFault([&](const pxd::Fault& /*fault*/) { faulted = true; });
  // A line of the log would shift the picture, so the log waits for the scene's end.
  std::string log;
  engine.scripts().onLog([&](const pxd::LogRecord& record) { log += toString(record) + "\n"; });
  engine.onEffect([&](const Effect& effect) {
    if (effect.line) say(std::chrono::duration<double>(engine.scripts().time()).count(), *effect.line);
  });
  if (const pxd::Result<> begun = scene.begin(scripts); !begun) {
    fmt::print(stderr, "{}\n", begun.error().message);
    return false;
  }
  fmt::print("== {} ==\n{}", scene.title(), animated_ ? "\n" : "");
  for (auto next = std::chrono::steady_clock::now(); scene.update(); next += frameTime) {
    engine.runFrame(frameTime);
    if (!animated_) continue;
    redraw(scene);
    std::this_thread::sleep_until(next);
  }
  fmt::print("\n{}\n\n", scene.summary());
  static_cast<void>(std::fflush(stdout));
  fmt::print(stderr, "{}", log);
  return !faulted;
}

} // namespace demo
