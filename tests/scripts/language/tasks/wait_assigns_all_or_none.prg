// Whatever the budget, a wait that loses its race has taken all its values or none.

void bid() {
  string who = "nobody";
  int gold = 0;
  race {
    wait("bid", who, gold);
    wait("bid");
  }
  if ((who == "nobody") != (gold == 0)) print($"torn: {who} {gold}");
}

program p3 budget(3) trigger_on_init { bid(); }
program p4 budget(4) trigger_on_init { bid(); }
program p5 budget(5) trigger_on_init { bid(); }
program p6 budget(6) trigger_on_init { bid(); }
program p7 budget(7) trigger_on_init { bid(); }
program p8 budget(8) trigger_on_init { bid(); }
program p9 budget(9) trigger_on_init { bid(); }
program p10 budget(10) trigger_on_init { bid(); }
program p11 budget(11) trigger_on_init { bid(); }
program p12 budget(12) trigger_on_init { bid(); }

program crowd trigger_on_init {
  sleep(500);
  emit("bid", "Ada", 40);
  sleep(500);
  print("sold"); // expect: sold
}
