import "../rules.prg";

/// Strikes the rival, and sends the health that it takes back to the caster.
program drain(int caster) trigger_on("drain") {
  int stolen = strike(rivalOf(caster), 14);
  spawnParticles(Particles.shards);
  playSound(Sound.hiss);
  print($"{nameOf(caster)} casts drain, and draws {stolen} from {nameOf(rivalOf(caster))}.");

  // The projectile is only for show, so it does not matter whether it hits.
  throwProjectile(caster, Particles.sparkles);
  if (getHealth(caster) > 0) setHealth(caster, getHealth(caster) + stolen);
}
