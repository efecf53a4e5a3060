#include "window/art.hpp"

#include <glm/geometric.hpp>
#include <glm/glm.hpp>

namespace game {
namespace {

using glm::vec3;
using glm::vec4;

/// From 0 to 1, and the same for the same numbers.
float noise(int x, int y) {
  std::uint32_t bits = static_cast<std::uint32_t>(x) * 374761393U + static_cast<std::uint32_t>(y) * 668265263U;
  bits = (bits ^ bits >> 13) * 1274126177U;
  return static_cast<float>((bits ^ bits >> 16) & 255) / 255;
}

template <class Shade> Picture paint(int width, int height, int detail, Shade shade) {
  Picture picture{width, height, {}, detail};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const glm::uvec4 colour = glm::clamp(vec4(shade(x, y)), 0.0F, 1.0F) * 255.0F;
      picture.pixels.push_back(colour.a << 24 | colour.r << 16 | colour.g << 8 | colour.b);
    }
  }
  return picture;
}

template <class Shade> Picture tileOf(Shade shade) {
  return paint(16 * tileVariants, 16, 16, [&](int x, int y) { return vec4(shade(x, y), 1); });
}

/// `shade` gets the distance from the middle, which is 1 at the edge.
template <class Shade> Picture disc(int size, int detail, Shade shade) {
  const float half = static_cast<float>(size) / 2;
  return paint(size, size, detail,
               [&](int x, int y) { return shade(glm::length(glm::vec2(x, y) + 0.5F - half) / half); });
}

/// Stones of that size, in courses, each lit from above.
vec3 masonry(vec3 colour, int x, int y, int width, int height) {
  const int along = x + y / height % 2 * width / 2;
  if (along % width == 0 || y % height == height - 1) return colour * 0.68F;
  const float edge = y % height == 0 ? 0.1F : 0;
  return colour * (0.88F + edge + noise(along / width, y / height) * 0.16F + noise(x, y) * 0.05F);
}

vec3 grass(int x, int y) {
  const bool isBlade = noise(x, y + 50) > 0.96F || noise(x, y + 51) > 0.96F;
  if (noise(x + 9, y + 200) > 0.998F) return {0.95F, 0.9F, 0.6F};
  return vec3(0.25F, 0.5F, 0.3F) * (isBlade ? 1.25F : 0.94F + noise(x / 2, y / 2) * 0.1F);
}

vec3 carpet(int x, int y) {
  const bool isThread = glm::abs(x % 16 - 8) + glm::abs(y - 8) == 5;
  return (isThread ? vec3(0.72F, 0.36F, 0.24F) : vec3(0.52F, 0.15F, 0.22F)) * (0.94F + noise(x, y) * 0.1F);
}

} // namespace

void addTilesAndLights(Gallery& gallery) {
  const auto stone = [](int x, int y) { return masonry({0.47F, 0.47F, 0.55F}, x, y, 16, 8); };
  gallery["stone"] = tileOf(stone);
  gallery["grass"] = tileOf(grass);
  gallery["carpet"] = tileOf(carpet);
  gallery["wall"] =
      tileOf([](int x, int y) { return vec3(0.17F, 0.16F, 0.26F) * (0.92F + noise(x / 2, y / 2) * 0.14F); });
  gallery["wall front"] = tileOf([](int x, int y) {
    return y < 2 ? vec3(0.62F, 0.6F, 0.72F) : masonry({0.52F, 0.42F, 0.47F}, x, y - 2, 8, 5) * (1.1F - float(y) / 40);
  });
  gallery["gate"] = tileOf([&](int x, int y) {
    const bool isBar = x % 4 == 1 || x % 4 == 2 || y % 8 == 3;
    return isBar ? vec3(0.85F, 0.65F, 0.3F) * (x % 4 == 2 ? 0.7F : 1) : stone(x, y) * 0.3F;
  });

  const auto white = [](float opacity) { return vec4(1, 1, 1, opacity); };
  gallery["box"] = paint(1, 1, 1, [&](int, int) { return white(1); });
  gallery["light"] = disc(64, 32, [&](float far) { return white(far < 1 ? (1 - far) * (1 - far * far) : 0); });
  gallery["glimmer"] = disc(48, 32, [&](float far) { return white(far < 1 ? (1 - far) * 0.6F : 0); });
  gallery["shadow"] = disc(16, 16, [](float far) { return vec4(0, 0, 0, far < 1 ? 0.35F : 0); });
  gallery["ring"] = disc(48, 48, [&](float far) { return white(far < 0.88F ? 0.15F * far : (1 - far) * 10); });
  gallery["orb"] = disc(16, 48, [](float far) { return vec4(vec3(far < 0.75F ? 1 : 0.45F), (1 - far) * 8); });
  gallery["orb core"] = disc(8, 48, [&](float far) { return white((1 - far) * 3); });
}

} // namespace game
