import "../rules.prg";

/// It never ends. Edit it while it runs, and the next round has your change.
program fountain trigger_on_init {
  for (;;) {
    int weaker = getHealth(0) < getHealth(1) ? 0 : 1;
    setHealth(weaker, getHealth(weaker) + 1);
    spawnParticles(Particles.bubbles);
    sleep(1000);
  }
}
