// Plays the game to its end, for `./dev game --autoplay`. It is no part of the game: it can only look and hold keys.

import "engine.prg";

extern void hold(Key key, bool down);
/// Whether a text on the screen begins so.
extern bool shows(string text);
/// The next point on the way round the walls.
extern vec2 wayTo(vec2 from, vec2 goal, float radius);
/// Whether a body can stand there.
extern bool fits(vec2 point, float radius);
extern void claimVictory();

const float RADIUS = 0.28;

/// Where it has stood since when.
vec2 anchor;
float anchoredAt;

program autoplay trigger_on_init {
  sleep(3000);
  tap(Key.use);
  talk("keeper", ["Who is", "Then I pity", "How do I", "You look", "I will", "Goodbye"]);
  plunder();
  talk("merchant", ["Quick wand", "Potion", "Goodbye"]);
  tap(Key.menu);
  answer("Go on");
  go(vec2(11.5, 12.5));
  leave(vec2(22.5, 8), "Barracks");
  persist(() => {
    use("lever");
    use("lever");
    use("cat");
    plunder();
    leave(vec2(1.5, 8), "Courtyard");
  });
  talk("keeper", ["I have found", "Goodbye"]);
  plunder();
  talk("merchant", ["Iron heart", "Slime jelly", "Potion", "Potion", "Potion", "Goodbye"]);
  leave(vec2(22.5, 8), "Barracks");
  persist(() => { leave(vec2(22.5, 8), "Vault"); });
  persist(duel);
  claimVictory();
}

/// Does it again after each fall.
void persist(function<void()> deed) {
  while (true) {
    race {
      { deed(); return; }
      while (!shows("You fall")) sleep(0);
    }
    while (shows("You fall")) sleep(0);
    sleep(100);
  }
}

void tap(Key key) {
  hold(key, true);
  defer hold(key, false);
  sleep(50);
  hold(key, false);
  sleep(100);
}

/// Passes over an answer that is not offered, such as the ware of a mod that is not there.
void answer(string words) {
  sleep(900);
  for (int i = 0; i < 8 && !shows("> " + words); i++) tap(Key.down);
  if (shows("> " + words)) tap(Key.use);
}

void talk(string person, string[] answers) {
  use(person);
  for (string words : answers) answer(words);
}

vec2 here() { return nearest("hero", vec2()).at; }

void use(string sprite) {
  entity[] things = everyOne("usable").filter((thing) => thing.sprite == sprite);
  if (length(things) == 0) return;
  things.sortBy((thing) => distance(thing.at, here()));
  go(things[0].at, within: 1.1);
  tap(Key.use);
}

/// Breaks, beats and picks up all that is in the room.
void plunder() {
  for (string kind : ["foe", "coin"]) {
    for (entity thing = nearest(kind, here()); thing != none; thing = nearest(kind, here())) {
      while (exists(thing)) step(thing.at);
    }
  }
}

void leave(vec2 door, string room) {
  race {
    go(door, within: 0);
    while (!shows(room)) sleep(0);
  }
  sleep(100);
}

void duel() {
  branch every (1000) tap(Key.spell);
  race {
    while (true) {
      entity warden = nearest("foe", here());
      vec2 stance = warden == none ? here() : warden.at + normalize(here() - warden.at) * 4.5;
      step(vec2(clamp(stance.x, 2, 22), clamp(stance.y, 3, 13)));
    }
    while (!shows("VICTORY")) sleep(0);
  }
}

void go(vec2 goal, float within = 0.3) {
  while (distance(here(), goal) > within) step(goal);
}

/// Holds, for one frame, the keys that bring it nearest to the goal and keep it farthest from harm.
void step(vec2 goal) {
  vec2 at = here();
  vec2 waypoint = wayTo(at, goal, RADIUS);
  Threat[] threats = threatsNear(at);
  vec2 best;
  float least = 1e9;
  for (int y = -1; y <= 1; y++) for (int x = -1; x <= 1; x++) {
    vec2 velocity = normalize(vec2(x, y)) * 4.6;
    if (!fits(at + velocity / 60, RADIUS)) continue;
    float cost = distance(at + velocity / 60, waypoint);
    for (Threat threat : threats) cost += danger(threat.at - at, threat.velocity - velocity, threat.reach);
    if (cost < least) { least = cost; best = vec2(x, y); }
  }
  // Eight directions can lead into a corner and no further, so it steps aside now and then.
  atomic {
    if (distance(at, anchor) > 0.3 || distance(at, goal) < 0.5) {
      anchor = at;
      anchoredAt = time();
    }
  }
  if (time() > anchoredAt + 2 && length(threats) == 0) best = vec2(round(sin(time() * 3) * 1.4), round(cos(time() * 3) * 1.4));
  bool isSafe = !everyOne("trap").any((trap) => trap.sprite == "spikes" && distance(trap.at, at + best * 0.3) < 0.7);
  if (!isSafe) best = vec2();
  entity foe = nearest("foe", at);
  defer for (Key key : [Key.left, Key.right, Key.up, Key.down, Key.fire, Key.item]) hold(key, false);
  hold(Key.left, best.x < 0);
  hold(Key.right, best.x > 0);
  hold(Key.up, best.y < 0);
  hold(Key.down, best.y > 0);
  hold(Key.fire, foe != none && canSee(at, foe.at));
  hold(Key.item, everyOne("").filter((icon) => icon.sprite == "heart" && icon.opacity < 1).length() >= 3 && random() < 0.1);
  sleep(0);
}

struct Threat { vec2 at; vec2 velocity; float reach; }

Threat[] threatsNear(vec2 at) {
  Threat[] threats;
  for (string kind, float reach : {"orb": 0.55, "foe": 1.3}) {
    for (entity thing : everyOne(kind)) {
      if (distance(thing.at, at) > 2.2 || thing.sprite == "pot") continue;
      push(threats, Threat(thing.at, thing.velocity, reach));
    }
  }
  return threats;
}

/// How deep something that lies and moves so, as the hero sees it, comes into its reach in the next moments.
float danger(vec2 offset, vec2 velocity, float reach) {
  float soonest = velocity == vec2() ? 0 : clamp(-dot(offset, velocity) / dot(velocity, velocity), 0.03, 0.22);
  return max(reach - length(offset + velocity * soonest), 0) * 4;
}
