// Emberkeep. This module is the whole game but the pause menu. Edit any of its files while you play.

import "courtyard.prg";
import "barracks.prg";
import "vault.prg";
import "hud.prg";

const vec2 START = vec2(6.5, 8.5);

/// Builds each room as the hero comes to it, and takes it down as he goes.
program game budget(40000) trigger_on_init {
  string room = "Courtyard";
  vec2 door = START;
  hero = create(none, Look("hero", glow: 5), Body(door, radius: 0.28, kind: "hero", solid: true));
  task display;
  while (true) {
    if (!running(display)) display = spawn hud();
    atomic {
      if (hearts <= 0) {
        falls++;
        hearts = mostHearts;
      }
    }
    stage = create(none, Look(), Body());
    defer destroy(stage);
    hero.at = door;
    task living = spawn heroLife() for hero;
    defer stop(living);
    roomName = room;
    switch (room) {
      case "Courtyard": buildCourtyard();
      case "Barracks": buildBarracks();
      case "Vault": buildVault();
      default:
        print($"There is no room called {room}.");
        room = "Courtyard";
        door = START;
        continue;
    }
    emit("entered", room);
    race {
      wait("travel", room, door);
      { join(living); mourn(); }
    }
  }
}

void mourn() {
  entity veil = panel(MIDDLE, vec2(24, 15), vec3(0.25, 0, 0.03));
  defer destroy(veil);
  label(veil, "You fall", MIDDLE - vec2(0, 0.5), scale: 3);
  label(veil, "Hold R to turn back time, or wait to try the room again.", MIDDLE + vec2(0, 1));
  for (float dark = 0; dark < 0.85; dark += 0.02) {
    veil.opacity = dark;
    sleep(0);
  }
  sleep(2000);
}
