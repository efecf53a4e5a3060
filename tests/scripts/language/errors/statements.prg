program p trigger_on_init {
  int hp = 10                            // expect error: a ';' is missing here
  print(hp                               // expect error: ')' is missing here
  print(hp));                            // expect error: expected ';' here, not ')'
  print(hp hp);                          // expect error: expected ',' or ')' here, not 'hp'
  print(hp,);                            // expect error: expected another argument here
  print(hp +);                           // expect error: expected a value here, not ')'
  print(hp > 1 ? 2);                     // expect error: expected ':' and the other value
  print([1][0);                          // expect error: expected ']' after the index
  print(int(2.5));                       // expect error: to convert a value, write '(int) value'
  int[] a = {1, 2};                      // expect error: a list is written [1, 2]
  int b[3];                              // expect error: a list's brackets go after its type, and stay empty: 'int[] b'
  int[3] c;                              // expect error: a list's brackets stay empty
  int sleep = 1;                         // expect error: 'sleep' is a word of the language, so it cannot be a variable's name
  if hp > 3 { print(1); }                // expect error: expected '(' before the condition
  if (hp > 3 { print(1); }               // expect error: expected ')' after the condition
  print(1); else print(2);               // expect error: this 'else' has no 'if'
  for (hp in a) {}                       // expect error: is written 'for (int x : list)'
  for (int i = 0; i < 3) {}              // expect error: expected ';' after the loop's condition
  for (int i = 0; i < 3; i++;) {}        // expect error: expected ')' after the loop's head
  setint(PLAYER, "", 0, 0);              // expect error: expected TYPE_MDL, TYPE_PARTICLE
  setint(TYPE_PLY, "", 0);               // expect error: expected ',' and the value
  { while (true) }                       // expect error: expected a statement here, not '}'
  void inner() { print(1); }             // expect error: move it outside all braces
  extern int other(int n);               // expect error: move it outside all braces
  inner();
  print(hq);                             // expect error: there is no variable 'hq'; did you mean 'hp'?
}
