enum Mood { calm, angry }
struct Unit { int health; }

void hurt(Unit unit) { unit.health--; }                  // expect warning: put 'ref' before its type
void heal(ref Unit unit) { unit.health++; }

program p trigger_on_init { // set budget: 0
  for (Unit unit : [Unit()]) unit.heal();                // expect warning: 'unit' is a copy
  switch (Mood.angry) { case Mood.calm: hurt(Unit()); }  // expect warning: no case for 'Mood.angry'
  var _prices = {"a": 1, "a": 2};                        // expect warning: this key is in the map twice
}
