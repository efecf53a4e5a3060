program p trigger_on_init {
  int rounds = 0;
  race {
    every (5) rounds++;
    sleep(1600);
  }
  print(rounds); // expect in frame 100: 320
  every (100) if (++rounds == 323) break;
  print("done"); // expect in frame 119: done
  int period = 0;
  every (period) {} // expect fault: every
}
