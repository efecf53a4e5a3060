program p trigger_on_init {
  int ticks = 0;
  {
    branch { print("begins at once"); every (16) ticks++; } // expect in frame 0: begins at once
    print("the block goes on"); // expect in frame 0: the block goes on
    sleep(48);
  }
  sleep(160);
  print(ticks); // expect: 3
  branch { sleep(16); print("a last sleep waits"); } // expect: a last sleep waits
  sleep(32);
}
