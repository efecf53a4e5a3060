program p trigger_on_init { // set budget: 0
  int n = 0;
  do { n++; } while (false);
  do {
    if (++n < 4) continue;
    if (n == 6) break;
    print(n);                                            // expect: 4
  } while (n < 9);                                       // expect: 5
  print(n);                                              // expect: 6
}
