#pragma once

#include "engine/engine.hpp"

#include <deque>

namespace demo {

/// A picture made of coloured characters.
class Canvas {
public:
  static constexpr int width = 72;
  static constexpr int height = 9;

  /// Colours are those of the terminal's palette of 256. What lies outside is cut off.
  void put(int x, int y, std::string_view text, int colour);
  /// `value` out of `most`, as a bar of `size` characters.
  void bar(int x, int y, int size, int value, int most, int colour);
  std::string row(int y) const;

private:
  struct Glyph {
    std::string text = " ";
    int colour = 0;
  };
  std::array<std::array<Glyph, width>, height> glyphs_;
};

/// A part of the demo: the game around some scripts.
class Scene {
public:
  virtual ~Scene() = default;

  virtual std::string_view title() const = 0;
  /// Loads and starts the scene's scripts from the folder.
  virtual pxd::Result<> begin(const std::string& scripts) = 0;
  /// The game's own work before each frame. False once the scene is over.
  virtual bool update() = 0;
  virtual void draw(Canvas& canvas) = 0;
  virtual std::string summary() = 0;
};

/// Plays a scene: drawn in real time on a terminal, and otherwise as plain lines, at once.
class Stage {
public:
  static constexpr std::size_t shownLines = 8;
  /// Of the picture, a gap, and the latest lines.
  static constexpr std::size_t height = Canvas::height + 1 + shownLines;

  explicit Stage(bool animated) : animated_(animated) {}

  /// False if the scene could not begin, or a script faulted.
  bool play(Engine& engine, Scene& scene, const std::string& scripts);

private:
  void say(double seconds, std::string_view line);
  void redraw(Scene& scene);

  bool animated_;
  bool drawn_ = false;
  std::deque<std::string> lines_;
};

} // namespace demo
