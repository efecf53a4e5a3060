int gold;
int wave;
bool playing;
int[] scores;

void pay() { gold -= 5; }
void buy() { pay(); }
void paySafely() { atomic { if (gold >= 5) gold -= 5; } }
void paySlowly() { sleep(16); gold -= 5; }
void step() { if (time() > 9) playing = false; }

program loops {
  for (; gold >= 5;) gold -= 5; // expect warning: between its test on line 13 and this change
  for (; gold >= 5; gold -= 5) print(1); // expect warning: another script may change 'gold'
  do { gold -= 5; } while (gold >= 5); // expect warning: another script may change 'gold'
  do { sleep(16); gold -= 5; } while (gold >= 5);
  for (; wave < 9; wave++) sleep(16);
  for (wave = 0; wave < 9; wave++) print(wave);
  for (int i = 0; i < length(scores); i++) scores[i] = 0;
}

program choices {
  switch (wave) {
    case 0: sleep(16); print(0);
    default: wave = 0; // expect warning: another script may change 'wave'
  }
  gold = gold >= 5 ? gold - 5 : gold; // expect warning: another script may change 'gold'
  print(gold >= 5 ? gold -= 5 : 0); // expect warning: another script may change 'gold'
  print(gold == 1 ? "coin" : "coins");
  gold++;
}

program calls {
  if (gold >= 5) pay(); // expect warning: and its change in 'pay'
  if (gold >= 5) { buy(); buy(); } // expect warning: and its change in 'buy'
  if (gold >= 5) paySafely();
  if (gold >= 5) paySlowly();
  if (wave > 0) pay();
  atomic { if (gold >= 5) pay(); }
  while (playing) step();
}
