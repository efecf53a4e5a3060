// The creatures of `./dev demo --window`. Edit this file while they run: it reloads when you save it.

/// Moves the creature, which wraps around the edges. Both numbers go from 0 to 1.
extern void place(entity creature, float x, float y);
/// The hue goes around the colour wheel from 0 to 1, and the size is in pixels.
extern void paint(entity creature, float hue, int size);
extern float pointerX();
extern float pointerY();

const float SPEED = 0.0012;
const float SWIRL = 7.0;

// What the creatures flee from, and until when.
vec2 danger;
float dangerUntil;
float glowUntil;

/// The engine starts one of these for each creature.
program creature(entity self, float x, float y) {
  vec2 at = vec2(x, y);
  float heading = random(0.0, 6.28);
  while (true) {
    vec2 away = at - danger;
    if (time() < dangerUntil && dot(away, away) < 0.03) {
      heading = atan2(away.y, away.x);
      at += vec2(cos(heading), sin(heading)) * SPEED * 5;
      paint(self, 0.02, 4);
    } else {
      heading += sin(at.x * SWIRL) * cos(at.y * SWIRL) * 0.04;
      at += vec2(cos(heading), sin(heading)) * SPEED;
      paint(self, 0.5 + sin(heading) * 0.14, time() < glowUntil ? 4 : 3);
    }
    at -= vec2(floor(at.x), floor(at.y));
    place(self, at.x, at.y);
    sleep(0);
  }
}

program scare trigger_on_click("ground") {
  danger = vec2(pointerX(), pointerY());
  dangerUntil = time() + 1.5;
}

/// The large ball has hit a wall.
program bump trigger_on_collide("ball") {
  glowUntil = time() + 0.15;
}
