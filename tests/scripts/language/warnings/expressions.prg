void f(int n, bool b) {
  n + 1;                                 // expect warning: this does nothing, because its value is not used
  n == 1;                                // expect warning: to set a variable, use a single '='
  if (b = true) {}                       // expect warning: a single '=' sets the variable
  if ((b = true)) {}
  print("a\nb");                         // expect warning: in plain quotes, \n stays a backslash and a letter
  print("a\tb");                         // expect warning: for a tab, put a $ before the quotes
  print("{other} {n}");                  // expect warning: in plain quotes, {n} stays as it is
  print("{} {other} {");
  float _half = n / 2;                   // expect warning: dividing two ints drops the fraction
  float _meant = (float)(n / 2) + n / 2.0;
  print(b || b && b);                    // expect warning: this means '(b || b) && b' here, but 'b || (b && b)' in C
  print(n / 2 % 3);                      // expect warning: this means 'n / (2 % 3)' here, but '(n / 2) % 3' in C
  print([b && b || b, b || (b && b), n % 2 * 3 == 0, n * (2 % 3) == 0, n < 1 == b]);
}
