int walk(int ms) {
  sleep(ms);
  return ms;
}

program p trigger_on_init {
  int total = 0;
  sync {
    total += walk(48);
    total += walk(16);
    sync { total += walk(32); sleep(64); }
  }
  print(total); // expect in frame 4: 96
}
