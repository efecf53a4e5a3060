// Hundreds of branches begin and end within one frame.
program p budget(10000) trigger_on_init {
  int n = 0;
  for (int i = 0; i < 300; i++) sync { n++; n++; }
  print(n);
}
// expect: 600
