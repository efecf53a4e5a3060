// The hero: walking, the wand, the dash, the spell and the potions.

import "effects.prg";

const float WALK = 4.6;
const vec3 FROST = vec3(0.45, 0.85, 1);

vec2 facing = vec2(1, 0);
float spellReadyAt = 0;

/// Ends when the hero falls.
program heroLife budget(600) {
  float dashUntil = 0;
  float safeUntil = 0;
  defer {
    hero.velocity = vec2();
    hero.opacity = 1;
  }
  branch while (true) {
    sleep(0);
    hero.opacity = time() < safeUntil ? 0.55 + sin(time() * 40) * 0.3 : 1;
    if (busy > 0) continue;
    vec2 way = normalize(vec2(axis(Key.left, Key.right), axis(Key.up, Key.down)));
    if (time() < dashUntil) {
      hero.velocity = facing * 13;
      flicker(Look("hero", tint: FROST, opacity: 0.4), Body(hero.at), 0.15);
    } else {
      hero.velocity = way * WALK;
      if (way != vec2()) facing = way;
    }
  }
  branch while (true) {
    if (busy == 0 && held(Key.fire)) {
      fire();
      sleep(owns("Quick wand") ? 140 : 230);
    } else {
      sleep(0);
    }
  }
  branch on ("act", Key key) {
    if (busy > 0) continue;
    switch (key) {
      case Key.dash:
        if (time() > dashUntil + 0.35) {
          dashUntil = time() + 0.16;
          safeUntil = max(safeUntil, time() + 0.3);
        }
      case Key.spell: castSlow();
      case Key.item: drink();
      case Key.use: send(withinReach(), "used");
      default: ;
    }
  }
  on ("hit", int damage) {
    if (time() < safeUntil || busy > 0) continue;
    safeUntil = time() + 1.2;
    hearts -= damage;
    burst(hero.at, vec3(1, 0.25, 0.25), 12);
    shake(0.12, 200);
    if (hearts <= 0) break;
  }
}

int axis(Key less, Key more) { return (int)held(more) - (int)held(less); }

entity withinReach() {
  entity thing = nearest("usable", hero.at);
  return thing != none && distance(thing.at, hero.at) < 1.6 ? thing : none;
}

/// The nearest foe in sight, or none.
entity target() {
  entity[] seen = everyOne("foe").filter((foe) => distance(foe.at, hero.at) < 11 && canSee(hero.at, foe.at));
  seen.sortBy((foe) => distance(foe.at, hero.at) + (foe.sprite == "pot" ? 100 : 0));
  return length(seen) > 0 ? seen[0] : none;
}

void fire() {
  entity foe = target();
  vec2 way = foe == none || foe.at == hero.at ? facing : normalize(foe.at - hero.at);
  Look look = Look("bolt", tint: FROST, angle: angleOf(way), glow: 1.6, layer: Layer.effects);
  atomic { spawn missile("foe") for place(look, Body(hero.at, way * 13, radius: 0.15, solid: true)); }
  emit("noise", hero.at, 7);
}

/// Fires an orb that hurts the hero. `curl` bends its way, in radians a second.
export void shoot(vec2 from, vec2 velocity, vec3 tint, float curl = 0) {
  Look look = Look("orb", tint: tint, glow: 0.7, layer: Layer.effects);
  atomic { spawn missile("hero", curl) for place(look, Body(from, velocity, radius: 0.06, kind: "orb", solid: true)); }
}

/// Flies until it strikes a wall or one of its victims.
program missile(string victims, float curl = 0) {
  entity me = owner();
  defer destroy(me);
  me.senses = victims;
  branch if (curl != 0) {
    vec2 turn = heading(curl / 10);
    every (100) {
      vec2 way = me.velocity;
      me.velocity = vec2(way.x * turn.x - way.y * turn.y, way.x * turn.y + way.y * turn.x);
    }
  }
  entity victim;
  race {
    wait("bump");
    wait("touch", victim);
  }
  send(victim, "hit", 1);
}

void castSlow() {
  entity foe = target();
  atomic {
    if (time() < spellReadyAt || foe == none) return;
    spellReadyAt = time() + 8;
  }
  spawn slowness(foe) for stage;
}

/// It belongs to the room and not to the foe, so that its own four seconds are not slowed.
program slowness(entity foe) {
  setPace(foe, 0.3);
  defer setPace(foe, 1);
  entity frost = create(foe, Look("ring", tint: FROST, size: foe.size * 1.7, glow: 2.5, layer: Layer.effects), Body(foe.at));
  defer destroy(frost);
  branch every (16) frost.at = foe.at;
  sleep(4000);
}

void drink() {
  atomic {
    if (!owns("Potion") || !heal(3)) return;
    bag["Potion"]--;
  }
  burst(hero.at, vec3(0.4, 1, 0.5), 14);
}
