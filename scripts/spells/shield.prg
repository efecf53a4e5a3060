import "../rules.prg";

const int STRENGTH = 15;

/// Raises the caster's wisdom until the next blow lands, however long that takes.
program shield(int caster) trigger_on("shield") {
  setWisdom(caster, getWisdom(caster) + STRENGTH);
  spawnParticles(Particles.sparkles);
  playSound(Sound.chime);
  print($"{nameOf(caster)} casts shield: wisdom rises to {getWisdom(caster)}.");

  wait(blowOn(caster));

  setWisdom(caster, getWisdom(caster) - STRENGTH);
  spawnParticles(Particles.shards);
  playSound(Sound.clang);
  print($"  {nameOf(caster)}'s shield shatters.");
}
