struct Unit { int health = 100; vec2 at; string[] tags; }

void hurt(ref Unit unit, int amount = 1) { unit.health -= amount; }
void tag(ref string[] tags) { sleep(1); push(tags, "x"); }
int trade(ref vec2 a, ref vec2 b) { var kept = a; a = b; b = kept; return 7; }
void hurtTwice(ref Unit unit) { unit.hurt(); hurt(ref unit); }

program p trigger_on_init { // set budget: 0
  Unit hero;
  Unit before = hero;
  hero.hurt(amount: 5);
  hero.hurtTwice();
  hurt(hero, hero.health - 1);
  print($"{before.health} {hero.health}");               // expect: 100 1
  Unit[] party = [hero, Unit(at: vec2(1, 2))];
  int i = 0;
  party[i++].hurt();
  tag(party[i].tags);
  print(1 + trade(party[0].at, party[1].at));            // expect: 8
  print(party);                                          // expect: [Unit(health: 0, at: (1, 2), tags: []), Unit(health: 100, at: (0, 0), tags: [x])]
}
