int gold = 50;

program buyer {
  for (int i = 0; i < 40; i++) atomic {
    if (gold >= 5) {
      for (int j = 0; j < 30; j++) {}
      gold -= 5;
    }
  }
}

program p trigger_on_init {
  task a = spawn buyer();
  task b = spawn buyer();
  task c = spawn buyer();
  sync { join(a); join(b); join(c); }
  print(gold); // expect: 0
  atomic { while (true) {} } // expect fault: turnOpcodes limit of 100000
}
