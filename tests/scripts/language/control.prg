string calls;

bool note(string name, bool result) {
  calls += name;
  return result;
}

string grade(int n) {
  if (n < 0) return "negative";
  else if (n == 0) return "zero";
  else return n < 10 ? "small" : n < 100 ? "medium" : "large";
}

program branches trigger_on_init { // set budget: 0
  print([grade(-1), grade(0), grade(5), grade(50), grade(500)]); // expect: [negative, zero, small, medium, large]
  if (true) if (false) print("inner"); else print("nearest");    // expect: nearest
  if (false) {} else {}
  print(note("a", false) && note("b", true));                    // expect: false
  print(note("c", true) || note("d", true));                     // expect: true
  print(note("e", false) && note("f", true) || !note("g", false)); // expect: true
  print(note("h", true) ? note("i", false) : note("j", true));   // expect: false
  print(calls);                                                  // expect: aceghi
}

program loops trigger_on_init {
  string seen;
  for (int i = 0, int j = 5; i < j; i++, j--) seen += $"{i}{j} ";
  print(seen);                           // expect: 05 14 23
  seen = "";
  for (int row = 0; row < 3; row++) {
    if (row == 1) continue;
    for (int item : [1, 2, 3, 4]) {
      if (item == 2) continue;
      if (item == 4) break;
      seen += $"{row}{item} ";
    }
  }
  print(seen);                           // expect: 01 03 21 23
  int n = 0;
  for (;;) if (++n == 3) break;
  while (n < 9) {
    if (++n < 5) continue;
    break;
  }
  for (; n < 7;) n++;
  while (false) n = 0;
  print(n);                              // expect: 7
  if (n == 7) return;
  print("not reached");
}

program assignments trigger_on_init {
  int a;
  int b = a = 6;
  print([a += 4, a -= 1, a *= 2, a /= 4, a %= 3, a <<= 4, a |= 3, a &= 6, a ^= 7, a >>= 1]); // expect: [10, 9, 18, 4, 1, 16, 19, 2, 5, 2]
  print([b++, ++b, b--, --b, b]);        // expect: [6, 8, 8, 6, 6]
}
