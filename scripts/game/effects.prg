// Things that are only there to be seen.

import "state.prg";
import "widgets.prg";

export vec2 heading(float angle) { return vec2(cos(angle), sin(angle)); }
float angleOf(vec2 way) { return atan2(way.y, way.x); }

/// Takes its owner away slowly.
program fade(float seconds) {
  entity me = owner();
  defer destroy(me);
  for (float left = seconds; left > 0; left -= deltaTime()) {
    me.opacity = min(left / seconds * 2, 1);
    sleep(0);
  }
}

/// Lets a new thing fade. It is all one step, so that a stop cannot leave the thing without its script.
void flicker(Look look, Body body, float seconds) {
  atomic { spawn fade(seconds) for place(look, body); }
}

export void burst(vec2 at, vec3 tint, int sparks = 8) { spawn sparkle(at, tint, sparks) for stage; }

program sparkle(vec2 at, vec3 tint, int sparks) budget(5000) {
  for (int i = 0; i < sparks; i++) {
    Look look = Look("spark", tint: tint, glow: 0.6, layer: Layer.effects);
    flicker(look, Body(at, heading(random(0, 2 * PI)) * random(1.0, 4.5)), random(0.2, 0.55));
  }
}

/// Words that rise from a point.
export void remark(vec2 at, string text, vec3 tint = vec3(1, 1, 1)) {
  flicker(Look(text: text, tint: tint, size: vec2(12, 1), layer: Layer.effects), Body(at - vec2(0, 0.8), vec2(0, -0.6)), 1.4);
}

program quake(float strength, int ms) {
  defer setShake(vec2());
  race {
    every (30) setShake(heading(random(0, 2 * PI)) * strength);
    sleep(ms);
  }
}

void shake(float strength, int ms) { spawn quake(strength, ms) for stage; }

program flash {
  entity me = owner();
  defer me.opacity = 1;
  me.opacity = 0.6;
  sleep(40);
}
