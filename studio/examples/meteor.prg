import "../rules.prg";

/// Change a number or drag in a block, then cast it below.
program meteor(int caster) trigger_on("meteor") {
  int target = rivalOf(caster);
  playSound(Sound.whoosh);
  if (throwProjectile(target, Particles.flames)) {
    int damage = strike(target, random(10, 20));
    spawnParticles(Particles.flames);
    playSound(Sound.bang);
    print($"The meteor takes {damage} health.");
  }
}
