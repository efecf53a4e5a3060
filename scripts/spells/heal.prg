import "../rules.prg";

/// Adds the average of the caster's agility and wisdom to their health.
program heal(int caster) trigger_on("heal") {
  int before = getHealth(caster);
  setHealth(caster, before + (getAgility(caster) + getWisdom(caster)) / 2);
  spawnParticles(Particles.sparkles);
  playSound(Sound.chime);
  print($"{nameOf(caster)} casts heal: health goes from {before} to {getHealth(caster)}.");
}
