program p trigger_on_init {
  int n = 0;
  atomic { for (int i = 0; i < 1000; i++) n++; }
  sleep(16);
  print(time() > 0.4); // expect: true
}
