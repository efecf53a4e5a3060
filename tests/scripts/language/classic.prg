// This file uses nothing that the classic language lacks.
void show(string text) { setint(TYPE_PLY, text, 2, 0) }

int print(int n) { return n; }

program p trigger_on_init { // set budget: 0
  int a, b = 3; // expect warning: 'a' gets the value of 'b' too
  const int zero;
  show(a + " " + b + " " + zero);        // expect: 3 3 0
  show(a--b);                            // expect: 6
  show(a---b);                           // expect: 0 expect warning: two minus signs
  show(--5 + --print(1));                // expect: 6
  show(--a);                             // expect: 3 expect warning: in a classic file, '--' is two minus signs
  for (int i = 0; i < 3; i = i + 1) ;
  show(i);                               // expect: 3
  for (int i = 9, string s = ""; i > 7; i = i - 1, s = s + i) ;
  show(i + s);                           // expect: 787
  show(true || true && false);           // expect: false expect warning: this means '(true || true) && false' here, but 'true || (true && false)' in C
  show(2 * 5 % 3);                       // expect: 4 expect warning: this means '2 * (5 % 3)' here, but '(2 * 5) % 3' in C
  show(010);                             // expect: 10 expect warning: this is 10 here, but C would read it as octal
  /* // hides this end */
  show("hidden"); */
  sleep(0) sleep(0)
  setint(TYPE_MDL, "m", 1, 2)            // expect setint: "mdl" "m" 1 2
  setint(TYPE_PARTICLE, "p", 1, 2)       // expect setint: "particle" "p" 1 2
  setint(TYPE_LIGHT, 5, 1, 2)            // expect setint: "light" "5" 1 2
  setint(TYPE_CAMERA, "c", 1, 2)         // expect setint: "cam" "c" 1 2
}
