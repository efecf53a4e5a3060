enum Mood { calm, angry }
void setHealth(int who, int amount) {}
program guard {}

program p trigger_on_init {
  int gold = 1;
  setHelth(0, 50);                       // expect error: there is no function 'setHelth'; did you mean 'setHealth'?
  setHelth(1, 50);
  teleport(gold);                        // expect error: if the engine gives it, declare it with 'extern'
  score = 1;                             // expect error: there is no variable 'score'; to make one, put its type first
  print(score + 1);
  spawn gaurd();                         // expect error: there is no program 'gaurd'; did you mean 'guard'?
  guard();                               // expect error: 'guard' is a program, and cannot be called
  spawn setHealth(1, 2);                 // expect error: only a program can be spawned
  gold();                                // expect error: 'gold' is a variable, not a function
  print(time);                           // expect error: 'time' is a function; to call it, write 'time(...)'
  print(Mood);                           // expect error: 'Mood' is an enum; name one of its members
  print(calm);                           // expect error: did you mean 'Mood.calm'?
  print(Mod.calm);                       // expect error: there is no type 'Mod'; did you mean 'Mood'?
  print(Mood.angri);                     // expect error: the enum 'Mood' has no member 'angri'; did you mean 'angry'?
  { int _inner; }
  print(_inner);                         // expect error: there is no variable '_inner'
}
