program ticker(string name, float step) {
  for (float total = step;; total += step) {
    print($"{name} {total}");
    sleep(32);
  }
}

program bell(int loudness, float pitch) trigger_on("alarm") { print($"bell {loudness} {pitch}"); }

program guard {
  wait("alarm");
  print("guard");
}

program p trigger_on_init {
  task clock = spawn ticker("tick", 1);
  print(running(clock));                 // expect in frame 0: true
  sleep(64);                             // expect in frame 1: tick 1 expect in frame 3: tick 2
  stop(clock);
  join(clock);
  task[] guards = [spawn guard()];
  print([running(clock), guards[0] == clock]); // expect: [false, false]
  sleep(32);
  emit("alarm", 3, 440);                 // expect: guard expect: bell 3 440
}
