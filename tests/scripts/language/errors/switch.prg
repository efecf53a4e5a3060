program p trigger_on_init {
  int n = 1;
  switch (n) { case 1: case 1: print(1); }               // expect error: has a label of this value already
  switch (n) { case n: print(1); }                       // expect error: a label must be an int that is constant
  switch (n) { case "a": print(1); }                     // expect error: a label of this switch must be an int
  switch (0.5) { default: print(1); }                    // expect error: a switch takes an int, an enum or a string
  switch (n) { default: continue; }                      // expect error: 'continue' only works inside a loop
  print($"{"a":d}");                                     // expect error: format
}
