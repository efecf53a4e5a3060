// The last room: the Warden, and the end.

import "props.prg";
import "scenes.prg";

const string[] VAULT = [
  "########################",
  "########################",
  "#t         tt         t#",
  "#                      #",
  "#                      #",
  "#                      #",
  "#         ====         #",
  "#=============         #",
  "#=============         #",
  "#         ====         #",
  "#                      #",
  "#                      #",
  "#                      #",
  "#t         tt         t#",
  "########################"
];

const vec2 THRONE = vec2(12, 8);
const int WARDEN_HEALTH = 330;
const vec3 ROSE = vec3(1, 0.3, 0.55);
const vec3 VIOLET = vec3(0.62, 0.42, 1);
const vec3 AMBER = vec3(1, 0.62, 0.2);

void buildVault() {
  build(VAULT, "stone", vec3(0.34, 0.28, 0.44));
  // The hero may have fallen with the Warden.
  if (knows("Warden beaten")) spawn ending(THRONE) for stage;
  else spawn warden() for place(Look("warden", glow: 4), Body(THRONE, radius: 0.7));
}

program warden budget(20000) {
  entity me = owner();
  defer destroy(me);
  if (!knows("met the Warden")) {
    learn("met the Warden");
    cutscene(challenge);
  }
  int health = WARDEN_HEALTH;
  me.kind = "foe";
  {
    entity frame = panel(vec2(12, 1.5), vec2(12.2, 0.45));
    defer destroy(frame);
    entity bar = panel(frame.at, vec2(12, 0.25), ROSE, parent: frame);
    branch on ("hit", int damage) {
      health = max(health - damage, 0);
      bar.size.x = 12.0 * health / WARDEN_HEALTH;
      spawn flash();
    }
    branch sting(1);
    for (int phase, function<void()> attack : [rings, hunt, bloom]) {
      race {
        attack();
        every (50) if (health <= WARDEN_HEALTH * (2 - phase) / 3) break;
      }
      shake(0.15, 600);
      burst(me.at, AMBER, 30);
    }
  }
  learn("Warden beaten");
  if (hearts > 0) spawn ending(me.at) for stage;
}

void challenge(entity set) {
  sync {
    walkTo(hero, vec2(6, 8), 2.5);
    caption(set, "Warden: I am warm, at last. Go home, apprentice.", ROSE);
  }
  caption(set, knows("pity") ? "You: We should have brought you a fire. But this one is everyone's."
                             : "You: Not without the ember.");
}

/// So many orbs round the Warden, but for a gap of `missing` that begins at `angle`.
void ring(int count, float angle, float speed, vec3 tint, int missing = 0) {
  for (int i = missing; i < count; i++) {
    vec2 way = heading(angle + i * 2 * PI / count);
    shoot(owner().at + way * 0.7, way * speed, tint);
  }
}

void fan(int count, float speed) {
  float aim = angleOf(hero.at - owner().at);
  for (int i = 0; i < count; i++) shoot(owner().at, heading(aim + (i - (count - 1) / 2.0) * 0.3) * speed, AMBER);
}

void rings() {
  branch every (2300) fan(3, 4.5);
  every (1500) ring(48, angleOf(hero.at - owner().at) + random(-1.1, 0.3), 2.8, VIOLET, missing: 7);
}

void hunt() {
  remark(owner().at, "Then burn!", ROSE);
  branch while (true) for (vec2 corner : [vec2(18, 5), vec2(18, 11), vec2(6, 11), vec2(6, 5)]) {
    walkTo(owner(), corner, 2.6);
    ring(26, random(0.0, 1.0), 3, AMBER);
  }
  float angle = 0;
  every (130) ring(3, angle += 0.33, 2.9, ROSE);
}

/// Petals that turn slowly. Between them it is safe, but for what is aimed.
void bloom() {
  walkTo(owner(), THRONE, 4);
  remark(owner().at, "ALL of it, then!", ROSE);
  sleep(700);
  branch every (2600) fan(1, 3.5);
  int petal = 0;
  every (50) {
    float angle = petal * (PI / 3 + 0.009);
    vec3 tint = [AMBER, ROSE, VIOLET][(petal++ / 6) % 3];
    for (float side = -1; side <= 1; side += 0.125) {
      vec2 way = heading(angle + side * 0.27);
      shoot(owner().at + way * 0.7, way * (1.95 - abs(side) * 0.4), tint, curl: 0.06);
    }
  }
}

/// Puts out the orbs, from the middle outwards.
program shockwave(vec2 at) budget(2000) {
  entity[] orbs = everyOne("orb");
  orbs.sortBy((orb) => distance(orb.at, at));
  for (int i, entity orb : orbs) {
    destroy(orb);
    if (i % 30 == 0) sleep(0);
  }
}

program ending(vec2 at) budget(2000) {
  entity ember = place(Look("ember", tint: vec3(1, 0.8, 0.5), glow: 6, layer: Layer.effects), Body(at));
  unhurried(() => {
    spawn shockwave(at);
    cutscene((set) => {
      defer destroy(ember);
      defer setAmbient(vec3(0.95, 0.8, 0.62));
      branch every (30) ember.glow += 0.15;
      sync {
        walkTo(hero, at + vec2(0, 0.6), 2.5);
        caption(set, knows("pity") ? "Warden: Will you leave me a spark? ... Thank you." : "Warden: So cold...", ROSE);
      }
      caption(set, "The ember goes home, and the keep is warm again.", GOLD);
    });
    credits();
  });
}

void credits() {
  entity veil = panel(MIDDLE, vec2(24, 15), opacity: 0.7);
  label(veil, "VICTORY", vec2(12, 4.5), GOLD, scale: 5);
  label(veil, $"{gold} gold, {falls} falls", vec2(12, 6.8));
  label(veil, knows("cat found") ? "Cinder sleeps by the ember." : "Somewhere, a cat is still waiting.", vec2(12, 7.6), GREY);
  defer destroy(veil);
  while (true) request(choose(["Play again", "Quit"], vec2(10, 9.5), "act") == 0 ? Request.restart : Request.quit);
}
