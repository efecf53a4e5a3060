string first() {
  defer print("left first"); // expect in frame 1: left first
  race {
    { sleep(16); return "early"; }
    { sleep(99); return "late"; }
  }
}

program p trigger_on_init {
  print(first()); // expect in frame 1: early
  for (int i = 0; i < 9; i++) {
    sync {
      { defer print($"cancelled {i}"); sleep(1000); } // expect: cancelled 0 // expect: cancelled 1
      { if (i == 0) continue; break; }
    }
    print("never");
  }
  while (true) {
    branch { sleep(16); break; }
    sleep(1000);
  }
  print("out"); // expect in frame 2: out
  switch (1) {
    case 1: race { break; sleep(1); } print("never");
  }
}
