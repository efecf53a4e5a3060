import "../rules.prg";

int strokes = 0;

/// Every third stroke fires an event.
program gong trigger_on_click("gong") {
  strokes++;
  playSound(Sound.clang);
  if (strokes % 3 == 0) {
    emit("storm");
  }
}

program storm trigger_on("storm") {
  for (int wizard = 0; wizard <= 1; wizard++) {
    sleep(400);
    wound(wizard, strokes);
    spawnParticles(Particles.lightning);
    playSound(Sound.thunder);
  }
}
