enum Mood { calm, angry }
struct Unit { int health = 100; Mood mood; string[] tags; }
Unit[] party = [Unit(), Unit(50)];

program p trigger_on_init { // set budget: 0
  Unit a;
  Unit b = a;
  b.health -= 1;
  push(b.tags, "hurt");
  print($"{a} {b}");                                     // expect: Unit(health: 100, mood: calm, tags: []) Unit(health: 99, mood: calm, tags: [hurt])
  print([a == b, a != b, a == Unit()]);                  // expect: [false, true, true]
  Unit[] before = party;
  party[1].health++;
  party[0].mood = Mood.angry;
  print($"{before[1].health} {party[1].health--} {party[0].mood}"); // expect: 50 51 angry
  print(party[0].health = 7);                            // expect: 7
  print(find(party, Unit(50)));                          // expect: 1
}
