// Building a room from its plan, and the doors, switches and traps in it.

import "foes.prg";

/// Lays the tiles, places what every room can have, and gives where each letter of the plan stands.
map<string, vec2[]> build(string[] plan, string ground, vec3 light) {
  map<string, vec2[]> spots;
  setAmbient(light);
  for (int y, string row : plan) {
    for (int x, string letter : split(row, "")) {
      vec2 at = vec2(x + 0.5, y + 0.5);
      switch (letter) {
        case "#": setTile(at, "wall", true);
        case ".": setTile(at, "stone", false);
        case "=": setTile(at, "carpet", false);
        case " ": setTile(at, ground, false);
        default:
          setTile(at, contains("XGE", letter) ? "stone" : ground, false);
          push(spots[letter], at);
      }
    }
  }
  for (vec2 at : get(spots, "t", [])) spawn brazier() for place(Look("brazier"), Body(at));
  for (vec2 at : get(spots, "o", [])) spawn pot() for placeFoe("pot", at);
  for (vec2 at : get(spots, "^", [])) spawn spikes((int)at.x * 250) for place(Look("holes", layer: Layer.ground), Body(at, kind: "trap"));
  return spots;
}

program brazier {
  entity flame = create(owner(), Look("flame", tint: vec3(1, 0.7, 0.35), layer: Layer.effects), Body(owner().at - vec2(0, 0.4)));
  every (90) {
    flame.glow = random(4.6, 5.2);
    flame.size = vec2(random(0.9, 1.1), random(0.85, 1.2));
  }
}

program pot {
  defer destroy(owner());
  endure(health: 1, coins: 2);
}

program spikes(int delay) {
  entity me = owner();
  sleep(delay % 2000);
  while (true) {
    me.sprite = "tips";
    sleep(450);
    me.sprite = "spikes";
    race {
      sting(0.6);
      sleep(550);
    }
    me.sprite = "holes";
    sleep(1400);
  }
}

void placeTurret(vec2 at, vec2 way) { spawn turret(way) for place(Look("turret", angle: angleOf(way)), Body(at)); }

program turret(vec2 way) {
  every (1100) shoot(owner().at + way * 0.4, way * 6, vec3(0.7, 1, 0.35));
}

void setGate(vec2[] gate, bool open) {
  for (vec2 at : gate) setTile(at, open ? "stone" : "gate", !open);
}

void placeExit(vec2[] doorway, string room, vec2 door) {
  for (vec2 at : doorway) spawn exit(room, door) for place(Look("glimmer", tint: GOLD, glow: 2, layer: Layer.effects), Body(at, radius: 0.3));
}

program exit(string room, vec2 door) {
  owner().senses = "hero";
  wait("touch");
  emit("travel", room, door);
}

/// Holds the gate open until five seconds after the last step on it, and never shuts it on the hero.
program plate(vec2[] gate) {
  entity me = owner();
  setGate(gate, open: false);
  me.senses = "hero";
  while (true) {
    wait("touch");
    me.tint = vec3(0.5, 1, 0.6);
    setGate(gate, open: true);
    shake(0.04, 250);
    float shutAt = time() + 5;
    every (100) {
      if (distance(hero.at, me.at) < 0.7) shutAt = time() + 5;
      if (time() > shutAt && gate.all((at) => distance(at, hero.at) > 1.2)) break;
    }
    me.tint = WHITE;
    setGate(gate, open: false);
  }
}

/// Stays pulled, also when the hero comes back. `fact` is what it makes known.
program lever(string fact) {
  entity me = owner();
  if (!knows(fact)) {
    me.kind = "usable";
    wait("used");
    learn(fact);
    emit("noise", me.at, 8);
    shake(0.05, 250);
  }
  me.kind = "";
  me.sprite = "pulled";
  me.glow = 0;
}

void placeLever(vec2 at, string fact) { spawn lever(fact) for place(Look("lever", glow: 2), Body(at)); }
