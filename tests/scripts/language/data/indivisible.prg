// set budget: 1
// The scripts take turns after every opcode, and still no change is lost.
struct Unit { vec2 at; map<string, int> bag; }
Unit[] party = [Unit()];

program worker {
  for (int i = 0; i < 5; i++) {
    party[0].bag["rope"]++;
    party[0].at += vec2(1, 2);
  }
}

program p trigger_on_init {
  task a = spawn worker();
  task b = spawn worker();
  join(a);
  join(b);
  print(party);                                          // expect: [Unit(at: (10, 20), bag: {rope: 10})]
}
