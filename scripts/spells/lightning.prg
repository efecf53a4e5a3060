import "../rules.prg";

/// Three quick blows of random power. A shield stops only the first.
program lightning(int caster) trigger_on("lightning") {
  int target = rivalOf(caster);
  print($"{nameOf(caster)} casts lightning.");
  int[] bolts = [];
  while (length(bolts) < 3) {
    sleep(250);
    int damage = strike(target, random(8, 14));
    push(bolts, damage);
    spawnParticles(Particles.lightning);
    playSound(Sound.thunder);
  }
  print($"  The bolts hit {nameOf(target)} for {bolts[0]}, {bolts[1]} and {bolts[2]}.");
}
