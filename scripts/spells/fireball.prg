import "../rules.prg";

/// A heavy blow that takes time to arrive, and can be dodged.
program fireball(int caster) trigger_on("fireball") {
  int target = rivalOf(caster);
  print($"{nameOf(caster)} casts fireball.");
  playSound(Sound.whoosh);
  if (throwProjectile(target, Particles.flames)) {
    int damage = strike(target, 26);
    spawnParticles(Particles.flames);
    playSound(Sound.bang);
    print($"  The fireball hits {nameOf(target)} for {damage}.");
  } else {
    spawnParticles(Particles.wind);
    print($"  {nameOf(target)} dodges the fireball.");
  }
}
