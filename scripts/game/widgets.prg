// Panels, labels and lists to choose from. The world and the pause menu each have a copy,
// and say in `LAYER` where theirs are drawn.

import "engine.prg";

const vec2 MIDDLE = vec2(12, 7.5);
const vec3 WHITE = vec3(1, 1, 1);
const vec3 GOLD = vec3(1, 0.82, 0.35);
const vec3 GREY = vec3(0.68, 0.7, 0.8);
const vec3 INK = vec3(0.05, 0.05, 0.12);

entity panel(vec2 at, vec2 size, vec3 tint = INK, float opacity = 0.92, entity parent = none) {
  return create(parent, Look("box", tint: tint, opacity: opacity, size: size, layer: LAYER), Body(at));
}

/// With a width, the text begins at `at`, and is wrapped. Without one, it is centred there.
entity label(entity parent, string text, vec2 at, vec3 tint = WHITE, float scale = 1, float width = 0) {
  Look look = Look(text: text, tint: tint, layer: LAYER, centered: width == 0);
  look.size = vec2(width == 0 ? 24 : width, scale);
  return create(parent, look, Body(at));
}

/// Shows the options from `at` downwards, and gives the one that the player picks. `keys` names the event to hear.
int choose(string[] options, vec2 at, string keys, int picked = 0) {
  entity list = create(none, Look(), Body());
  defer destroy(list);
  entity[] lines;
  int count = length(options);
  // A key that is pressed while the list is being drawn is heard afterwards.
  branch every (16) {
    for (int i, string option : options) {
      if (i == length(lines)) push(lines, label(list, "", at + vec2(0, i * 0.5), width: 18));
      lines[i].text = (i == picked ? "> " : "  ") + option;
      lines[i].tint = i == picked ? GOLD : GREY;
    }
  }
  on (keys, Key key) {
    if (key == Key.up) picked = (picked + count - 1) % count;
    if (key == Key.down) picked = (picked + 1) % count;
    if (key == Key.use) return picked;
  }
}
