int stock = 2;

void add(ref int n) { sleep(32); n += 1; }
void addAtOnce(ref int n) { n += 1; }

program p trigger_on_init {
  int n = 0;
  sync {
    add(n); // expect warning: what another branch does to 'n' meanwhile is lost
    { sleep(16); addAtOnce(n); }
  }
  for (int i = 0; i < 3; i++) {
    branch { sleep(16); print(i); } // expect warning: cancelled at its first wait
  }
  while (stock > 0) stock--; // expect warning: another script may change 'stock'
  print(n); // expect: 1
}
