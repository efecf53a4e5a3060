program p trigger_on_init {
  int n = 1;
  whlie (n > 0) { n--; }                 // expect error: there is no word 'whlie'; did you mean 'while'?
  retrun 1;                              // expect error: did you mean 'return'?
  foreach (n) { }                        // expect error: is written 'for (int x : list)'
  if (n > 0 and n < 5) print(1);         // expect error: there is no operator 'and'; write '&&'
  if (not n) print(1);                   // expect error: there is no operator 'not'; write '!'
  if (n === 3) print(1);                 // expect error: there is no operator '==='; write '=='
  if (n => 3) print(1);                  // expect error: there is no operator '=>'; write '>='
  if (n <> 3) print(1);                  // expect error: there is no operator '<>'; write '!='
  n := 2;                                // expect error: there is no operator ':='; write '='
  n = n ** 2;                            // expect error: there is no operator '**'; multiply
  double d = 1;                          // expect error: there is no type 'double'; did you mean 'float'?
  print(len("a"));                       // expect error: did you mean 'length'?
  print(True);                           // expect error: did you mean 'true'?
  print([1].size);                       // expect error: an int[] has no field 'size'; write 'length([1])'
}
