program p trigger_on_init {
  int n = 1;
  whlie (n > 0) { n--; }                 // expect error: there is no word 'whlie'; did you mean 'while'?
  retrun 1;                              // expect error: did you mean 'return'?
  switch (n) { case 1: break; }          // expect error: there is no word 'switch'; use 'if' and 'else if'
  do { n++; } while (n < 3);             // expect error: there is no word 'do'; use 'while'
  foreach (n) { }                        // expect error: use 'for (int x : list)'
  if (n > 0 and n < 5) print(1);         // expect error: there is no operator 'and'; write '&&'
  if (not n) print(1);                   // expect error: there is no operator 'not'; write '!'
  if (n === 3) print(1);                 // expect error: there is no operator '==='; write '=='
  if (n => 3) print(1);                  // expect error: there is no operator '=>'; write '>='
  if (n <> 3) print(1);                  // expect error: there is no operator '<>'; write '!='
  n := 2;                                // expect error: there is no operator ':='; write '='
  n = n ** 2;                            // expect error: there is no operator '**'; multiply
  double d = 1;                          // expect error: there is no type 'double'; did you mean 'float'?
  var v = 1;                             // expect error: there is no type 'var'; the types are
  print(len("a"));                       // expect error: did you mean 'length'?
  print(True);                           // expect error: did you mean 'true'?
  print([1].size);                       // expect error: only an enum has members, and this is an int[]; write 'length([1])'
}
