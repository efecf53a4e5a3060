int gold = 9;
int[] queue = [1];

void pay() {
  if (gold < 5) return;
  gold -= 5; // expect warning: another script may change 'gold' between its test on line 5
}

void payInside() { if (gold >= 1) gold -= 1; }

program p trigger_on_init {
  pay();
  atomic { payInside(); }
  atomic { if (gold >= 1) gold -= 1; }
  if (length(queue) > 0) pop(queue); // expect warning: put both into 'atomic { }'
  if (gold > 0) { sleep(16); gold--; }
  print(gold); // expect: 1
}
