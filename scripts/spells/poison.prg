import "../rules.prg";

/// Takes a little health five times over. No shield keeps it out.
program poison(int caster) trigger_on("poison") {
  int target = rivalOf(caster);
  print($"{nameOf(caster)} casts poison.");
  playSound(Sound.hiss);
  int total = 0;
  for (int dose = 0; dose < 5; dose++) {
    sleep(500);
    total += wound(target, 2);
    spawnParticles(Particles.bubbles);
  }
  print($"  The poison wears off, having cost {nameOf(target)} {total}.");
}
