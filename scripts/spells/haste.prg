import "../rules.prg";

const int SPEED = 12;

/// Makes the caster quick enough to dodge projectiles, for five seconds.
program haste(int caster) trigger_on("haste") {
  setAgility(caster, getAgility(caster) + SPEED);
  spawnParticles(Particles.wind);
  playSound(Sound.whoosh);
  print($"{nameOf(caster)} casts haste: agility rises to {getAgility(caster)}.");

  sleep(5000);

  setAgility(caster, getAgility(caster) - SPEED);
  print($"  {nameOf(caster)} slows down again.");
}
