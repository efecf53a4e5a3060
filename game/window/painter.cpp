#include "window/painter.hpp"

#include "engine/script_types.hpp"
#include "window/art.hpp"

#include <SDL_test_font.h>
#include <glm/glm.hpp>

namespace game {
namespace {

constexpr float tile = Painter::tilePixels;
constexpr float lightDetail = 8; ///< Pixels to a tile.
constexpr float letterPixels = 8;

glm::u8vec4 bytesOf(glm::vec4 colour) { return glm::clamp(colour, 0.0F, 1.0F) * 255.0F; }

void dye(SDL_Texture* texture, glm::vec4 colour) {
  const glm::u8vec4 bytes = bytesOf(colour);
  SDL_SetTextureColorMod(texture, bytes.r, bytes.g, bytes.b);
  SDL_SetTextureAlphaMod(texture, bytes.a);
}

void setColour(SDL_Renderer* renderer, glm::vec4 colour) {
  const glm::u8vec4 bytes = bytesOf(colour);
  SDL_SetRenderDrawColor(renderer, bytes.r, bytes.g, bytes.b, bytes.a);
}

SDL_FRect around(glm::vec2 middle, glm::vec2 size) {
  return {middle.x - size.x / 2, middle.y - size.y / 2, size.x, size.y};
}

/// Takes the first line off the text: up to a line break, or the last space that fits.
std::string_view takeLine(std::string_view& text, std::size_t columns) {
  std::size_t end = std::min(text.substr(0, columns + 1).find('\n'), text.size());
  if (end > columns) end = std::min(text.rfind(' ', columns), columns);
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(end < text.size() && (text[end] == ' ' || text[end] == '\n') ? end + 1 : end);
  return line;
}

/// SDL's test library has a small font. This draws its letters once, side by side from the space on.
Picture drawFont() {
  Picture picture{95 * 8, 8, std::vector<std::uint32_t>(std::size_t{95} * 8 * 8)};
  SDL_Surface* surface = SDL_CreateRGBSurfaceWithFormatFrom(picture.pixels.data(), picture.width, picture.height, 32,
                                                            picture.width * 4, SDL_PIXELFORMAT_ARGB8888);
  SDL_Renderer* renderer = SDL_CreateSoftwareRenderer(surface);
  setColour(renderer, glm::vec4(1));
  for (char letter = ' '; letter <= '~'; ++letter)
    SDLTest_DrawCharacter(renderer, (letter - ' ') * 8, 0, static_cast<std::uint8_t>(letter));
  SDL_RenderPresent(renderer);
  SDLTest_CleanupTextDrawing();
  SDL_DestroyRenderer(renderer);
  SDL_FreeSurface(surface);
  return picture;
}

} // namespace

Painter::Painter(SDL_Renderer* renderer)
    : renderer_(renderer), light_(SDL_CreateTexture(renderer, SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_TARGET,
                                                    Grid::width * static_cast<int>(lightDetail),
                                                    Grid::height * static_cast<int>(lightDetail))) {
  SDL_SetTextureBlendMode(light_, SDL_BLENDMODE_MOD);
  SDL_SetTextureScaleMode(light_, SDL_ScaleModeLinear);
  Gallery gallery{{"font", drawFont()}};
  addFigures(gallery);
  addTilesAndLights(gallery);
  for (const auto& [name, picture] : gallery) {
    SDL_Texture* texture =
        SDL_CreateTexture(renderer, SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STATIC, picture.width, picture.height);
    SDL_UpdateTexture(texture, nullptr, picture.pixels.data(), picture.width * 4);
    SDL_SetTextureBlendMode(texture, name == "light" ? SDL_BLENDMODE_ADD : SDL_BLENDMODE_BLEND);
    if (picture.detail > 16) SDL_SetTextureScaleMode(texture, SDL_ScaleModeLinear);
    sprites_[name] = {texture, glm::vec2(picture.width, picture.height) / static_cast<float>(picture.detail)};
  }
}

void Painter::paint(const World& world) {
  std::vector<Thing> things;
  for (auto [entity, body, look] : world.registry.view<Body, Look>().each()) things.push_back({&body, &look, entity});
  const auto rank = [](const Thing& thing) {
    const bool isFlat = thing.look->layer >= Layer::screen;
    const float order = isFlat ? -thing.look->size.x * thing.look->size.y : thing.body->at.y;
    return std::tuple(thing.look->layer, !thing.look->text.empty(), order, thing.entity);
  };
  std::sort(things.begin(), things.end(),
            [&](const Thing& one, const Thing& other) { return rank(one) < rank(other); });

  setColour(renderer_, {0, 0, 0, 1});
  SDL_RenderClear(renderer_);
  shake_ = world.around.shake;
  lettersLeft_ = 4000;
  paintTiles(world.around.grid);
  auto next = things.begin();
  for (; next != things.end() && next->look->layer <= Layer::actors; ++next) paintThing(*next);
  paintLight(things, world.around.ambient);
  for (; next != things.end(); ++next) paintThing(*next);
}

void Painter::paintTiles(const Grid& grid) {
  for (int y = 0; y < Grid::height; ++y) {
    for (int x = 0; x < Grid::width; ++x) {
      const Tile& own = grid.tiles.at(Grid::indexOf({x, y}));
      auto found = own.solid && !grid.isSolid({x, y + 1}) ? sprites_.find(own.sprite + " front") : sprites_.end();
      if (found == sprites_.end()) found = sprites_.find(own.sprite);
      if (found == sprites_.end()) continue;
      const glm::vec2 middle = glm::vec2(x, y) + 0.5F;
      const SDL_Rect variant{(x + y * y * 3) % tileVariants * 16, 0, 16, 16};
      const SDL_FRect target = around(glm::round((middle + shake_) * tile), glm::vec2(tile));
      dye(found->second.texture, glm::vec4(1));
      SDL_RenderCopyF(renderer_, found->second.texture, &variant, &target);
      if (!own.solid && grid.isSolid({x, y - 1}))
        paintSprite("box", middle + shake_ - glm::vec2(0, 0.375F), {1, 0.25F}, {0, 0, 0, 0.3F});
    }
  }
}

void Painter::paintLight(const std::vector<Thing>& things, glm::vec3 ambient) {
  SDL_SetRenderTarget(renderer_, light_);
  setColour(renderer_, {ambient, 1});
  SDL_RenderClear(renderer_);
  SDL_Texture* lamp = sprites_.at("light").texture;
  for (const Thing& thing : things) {
    const float reach = std::min(tamed(thing.look->glow), 24.0F);
    if (reach <= 0) continue;
    const SDL_FRect target = around((thing.body->at + shake_) * lightDetail, glm::vec2(reach * 2 * lightDetail));
    dye(lamp, {thing.look->tint, tamed(thing.look->opacity) * (reach < 1 ? 0.3F : 0.75F)});
    SDL_RenderCopyF(renderer_, lamp, nullptr, &target);
  }
  SDL_SetRenderTarget(renderer_, nullptr);
  SDL_RenderCopy(renderer_, light_, nullptr, nullptr);
}

void Painter::paintThing(const Thing& thing) {
  const Look& look = *thing.look;
  const float opacity = tamed(look.opacity);
  glm::vec2 at = thing.body->at + (look.layer >= Layer::screen ? glm::vec2() : shake_);
  if (const auto found = sprites_.find(look.sprite); found != sprites_.end() && look.layer == Layer::actors) {
    const glm::vec2 size = found->second.size * look.size;
    at.y -= size.y * 0.15F;
    paintSprite("shadow", at + glm::vec2(0, size.y * 0.47F), {size.x * 0.85F, size.x * 0.3F}, {1, 1, 1, opacity});
    if (thing.body->velocity != glm::vec2()) at.y -= std::abs(std::sin((at.x + at.y * 0.7F) * 4.5F)) * 0.07F;
  }
  paintSprite(look.sprite, at, look.size, {look.tint, opacity}, tamed(look.angle));
  if (!look.sprite.empty() && !sprites_.contains(look.sprite))
    paintText({.sprite = {}, .text = look.sprite + "?", .size = {6, 1}}, at);
  if (!look.sprite.empty()) paintSprite(look.sprite + " core", at, look.size, {1, 1, 1, opacity});
  paintText(look, at);
}

void Painter::paintSprite(std::string_view name, glm::vec2 at, glm::vec2 scale, glm::vec4 colour, float angle) {
  const auto found = sprites_.find(name);
  if (found == sprites_.end()) return;
  const SDL_FRect target = around(glm::round(at * tile), glm::clamp(found->second.size * scale, 0.0F, 32.0F) * tile);
  dye(found->second.texture, colour);
  SDL_RenderCopyExF(renderer_, found->second.texture, nullptr, &target, glm::degrees(angle), nullptr, SDL_FLIP_NONE);
}

void Painter::paintText(const Look& look, glm::vec2 at) {
  const float scale = std::clamp(look.size.y, 0.5F, 8.0F) * 2;
  const float letter = letterPixels * scale;
  const auto columns = static_cast<std::size_t>(std::max(look.size.x * tile / letter, 1.0F));
  std::string_view text = std::string_view(look.text).substr(0, lettersLeft_);
  lettersLeft_ -= text.size();
  for (glm::vec2 pixel = at * tile; !text.empty(); pixel.y += letter * 1.5F) {
    const std::string_view line = takeLine(text, columns);
    const glm::vec2 offset =
        look.centered ? glm::vec2(static_cast<float>(line.size()), 1) * letter / 2.0F : glm::vec2();
    paintLine(line, pixel - offset + scale, scale, {0, 0, 0, tamed(look.opacity) * 0.7F});
    paintLine(line, pixel - offset, scale, {look.tint, tamed(look.opacity)});
  }
}

void Painter::paintLine(std::string_view line, glm::vec2 pixel, float scale, glm::vec4 colour) {
  SDL_Texture* font = sprites_.at("font").texture;
  dye(font, colour);
  pixel = glm::round(pixel);
  for (const char letter : line) {
    if ((letter & 0xC0) == 0x80)
      continue; // The font has only ASCII, and any other character becomes one question mark.
    const SDL_Rect glyph{(letter >= ' ' && letter <= '~' ? letter - ' ' : '?' - ' ') * 8, 0, 8, 8};
    const SDL_FRect target{pixel.x, pixel.y, letterPixels * scale, letterPixels * scale};
    SDL_RenderCopyF(renderer_, font, &glyph, &target);
    pixel.x += target.w;
  }
}

void Painter::paintNotices(const std::vector<std::string>& lines) {
  float top = 1.2F;
  for (const std::string& notice : lines) {
    for (std::string_view rest = std::string_view(notice).substr(0, 280); !rest.empty(); top += 0.5F) {
      const std::string_view line = takeLine(rest, 70);
      const float length = static_cast<float>(line.size() + 1) / 3;
      paintSprite("box", {0.15F + length / 2, top + 0.25F}, {length, 0.5F}, {0, 0, 0, 0.85F});
      paintLine(line, glm::vec2(0.3F, top + 0.08F) * tile, 2, {0.7F, 1, 0.75F, 1});
    }
  }
}

} // namespace game
