struct Pit { int depth; int gold; }

void dig(ref int n) { sleep(100); n++; }
void addAtOnce(ref int n) { n++; }

program beside {
  int n;
  int other;
  dig(n);
  branch every (10) n += 100;
  dig(other);
  dig(n); // expect warning: what another branch does to 'n' meanwhile is lost
}

program inside {
  int n;
  branch dig(n); // expect warning: what it has assigned is lost if this branch is cancelled
  branch { int own; dig(own); }
  sleep(20);
}

program afterItsBlock {
  int n;
  { branch every (10) n++; sleep(20); }
  dig(n);
}

program cancelled {
  int n;
  Pit pit;
  race { dig(n); sleep(20); } // expect warning: 'dig' keeps a copy of 'n' while it waits
  race { sync { dig(pit.gold); } sleep(20); } // expect warning: 'dig' keeps a copy of 'pit.gold'
  race { addAtOnce(n); sleep(20); }
  sync { dig(n); sleep(20); }
}

program parts(int[] holes, int i, int j) {
  Pit pit;
  sync { dig(pit.depth); pit.gold++; }
  sync { dig(holes[i]); dig(holes[j]); }
  print(holes);
  sync { dig(pit.depth); pit = Pit(); } // expect warning: what another branch does to 'pit.depth'
  sync { dig(holes[i]); holes[i]++; } // expect warning: what another branch does to 'holes[i]'
}
