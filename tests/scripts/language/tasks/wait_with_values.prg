struct Hit { float damage; vec2 at; }
string last;

program listener trigger_on_init {
  Hit[] hits = [Hit()];
  wait("hit", hits[0].damage, hits[0].at, last);
  print($"{hits} {last}"); // expect in frame 1: [Hit(damage: 3, at: (1, 2))] first
}

program source trigger_on_init {
  emit("hit", 3, vec2(1, 2), "first", "extra");
  emit("hit", 4, vec2(0, 0), "second");
}
