program p trigger_on_init {
  print(“hello”);                        // expect error: “ is a curly quote
  print("hello”);                        // expect error: ” is a curly quote
  print('hello');                        // expect error: text goes between double quotes
  print(3 – 1);                          // expect error: – is a dash
  print(3 @ 1);                          // expect error: the character '@' has no meaning here
  int größe = 1;                         // expect error: a name has only the letters A to Z
  print(größe);
  print(höhe);                           // expect error: a name has only the letters A to Z
  print("hello);                         // expect error: this text never ends; add a
  print("a \" b");                       // expect error: inside text needs the form
  print($"hello);                        // expect error: this text never ends; add a
  print($"a {1 + 2);                     // expect error: a { in this text has no }
  print($"a \q");                        // expect error: this is not an escape
  print(12abc);                          // expect error: '12abc' is not a number
  print(1.2.3);                          // expect error: '1.2.3' is not a number
  print(0.5f);                           // expect error: needs no f at its end
  print(1e999);                          // expect error: is too large for a float
  print(2147483648);                     // expect error: add .0 to make it a float
  print(-2147483649);                    // expect error: is too large for an int
  print(99999999999999999999999999);     // expect error: is too large for an int
  print(0x100000000);                    // expect error: which has 32 bits
}
/* /* */                                 // expect error: this comment never ends
