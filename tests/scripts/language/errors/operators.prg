enum Mood { calm }
enum Side { left }
const int[] FIXED = [1];

void f(int n, bool b, string s, Mood mood, string[] names) {
  print(!n);                             // expect error: '!' does not work on an int; compare it
  print(-s);                             // expect error: '-' does not work on a string
  print(~0.5);                           // expect error: '~' does not work on a float
  print(n == 1 || 2);                    // expect error: each side must be a condition
  print(b & b);                          // expect error: for conditions, use '&&'
  print(n & 4 == 0);                     // expect error: comparisons bind more tightly
  print(0 < n < 5);                      // expect error: to test a range
  print([1] + 2);                        // expect error: to add one item, use push(list, item)
  print(s * 2);                          // expect error: if the text holds digits, read it with (int)
  print(mood == Side.left);              // expect error: '==' does not work on a Mood and a Side
  print((b + 1) * 2 > 3 && b);           // expect error: '+' does not work on a bool and an int
  names += "x";                          // expect error: this gives a string, but the variable holds a string[]; to add one item
  n *= 0.5;                              // expect error: 'n' holds an int, but this is a float
  mood += 1;                             // expect error: arithmetic on a Mood gives an int
  s++;                                   // expect error: '++' counts an int or a float, and this is a string
  n + 1 = 2;                             // expect error: only a variable, or an item or a field of one, can be changed
  FIXED[0] = 2;                          // expect error: 'FIXED' is a constant, and cannot be changed; remove 'const' on line 3
  push(FIXED, 2);                        // expect error: 'FIXED' is a constant
  const int one = 1;
  one--;                                 // expect error: 'one' is a constant
  print(names);
}
