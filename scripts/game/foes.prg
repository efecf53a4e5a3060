// What all foes share, and the guards.

import "hero.prg";

export entity placeFoe(string sprite, vec2 at) { return place(Look(sprite), Body(at, kind: "foe", solid: true)); }

/// Waits until the owner has taken so much damage, and drops its coins.
export void endure(int health, int coins) {
  on ("hit", int damage) {
    health -= damage;
    if (health <= 0) break;
    spawn flash();
  }
  burst(owner().at, GOLD, 14);
  spawn scatter(owner().at, coins) for stage;
}

/// Hurts the hero whenever he is this near. It never returns.
export void sting(float reach = 0.65) {
  every (50) if (distance(owner().at, hero.at) < reach) send(hero, "hit", 1);
}

program scatter(vec2 at, int coins) {
  for (int i = 0; i < coins; i++) {
    Body body = Body(at, heading(random(0, 2 * PI)) * 3, radius: 0.1, kind: "coin", solid: true);
    atomic { spawn coin() for place(Look("coin", tint: WHITE, glow: 0.9), body); }
  }
}

program coin {
  entity me = owner();
  defer destroy(me);
  sleep(160);
  every (30) {
    vec2 way = hero.at - me.at;
    if (length(way) < 0.45) break;
    me.velocity = length(way) < 2.6 && canSee(me.at, hero.at) ? normalize(way) * 8 : vec2();
  }
  gold++;
}

void placeGuard(vec2[] route) { spawn guard(route) for placeFoe("guard", route[0]); }

program guard(vec2[] route) {
  defer destroy(owner());
  branch sting();
  branch while (true) {
    race {
      watch();
      while (true) {
        vec2 sound;
        race {
          while (true) patrol(route);
          sound = listen();
        }
        investigate(sound);
      }
    }
    chase();
  }
  endure(health: 12, coins: 4);
}

void patrol(vec2[] route) {
  for (vec2 point : route) {
    walkTo(owner(), point, 1.6);
    sleep(600);
  }
}

bool seesHero(float reach) { return distance(owner().at, hero.at) < reach && canSee(owner().at, hero.at); }

/// Returns when the guard sees the hero.
void watch() {
  every (150) if (seesHero(4.5)) return;
}

/// Returns when the guard hears something, and gives where it was.
vec2 listen() {
  on ("noise", vec2 at, float reach) if (distance(at, owner().at) < reach) return at;
}

void investigate(vec2 sound) {
  remark(owner().at, "?", GOLD);
  sleep(400);
  walkTo(owner(), sound, 2.4);
  sleep(1200);
}

/// Returns when the guard has not seen the hero for three seconds.
void chase() {
  entity me = owner();
  float seenAt = time();
  vec2 lastSeen = hero.at;
  remark(me.at, "!", vec3(1, 0.35, 0.3));
  emit("noise", hero.at, 6);
  me.tint = vec3(1, 0.65, 0.6);
  defer me.tint = WHITE;
  branch while (true) race {
    { walkTo(me, lastSeen, 2.7); sleep(300); }
    sleep(300);
  }
  branch every (1300) if (seesHero(9)) shoot(me.at, normalize(hero.at - me.at) * 5.5, vec3(1, 0.45, 0.25));
  every (100) {
    if (seesHero(9)) {
      seenAt = time();
      lastSeen = hero.at;
    }
    if (time() > seenAt + 3) break;
  }
  remark(me.at, "Must be the wind.", GREY);
}
