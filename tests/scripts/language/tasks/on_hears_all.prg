event hit(int damage, string by);

program listener trigger_on_init {
  on ("hit", int damage, var by) {
    print($"{by} {damage}"); // expect in frame 1: a 1 // expect in frame 3: b 2 // expect in frame 5: c 3
    if (damage == 3) break;
    sleep(32);
  }
  on ("bell") print("dong"); // expect in frame 10: dong // expect in frame 10: dong
}

program source trigger_on_init {
  emit("hit", 1, "a");
  emit("hit", 2, "b");
  emit("hit", 3, "c");
  sleep(144);
  emit("bell", "extra values are ignored");
  emit("bell");
}
