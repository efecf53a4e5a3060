program literals trigger_on_init { // set budget: 0
  print("C:\games\");                    // expect: C:\games\
  print($"a\"b\\c\x41\u{e9}");           // expect: a"b\cAé
  print($"one\ntwo");                    // expect: one expect: two
  print($"\{a\} {{b}}");                 // expect: {a} {b}
  print($"{1 + 2}{"x"}{$"<{true}>"}");   // expect: 3x<true>
  print(length($""));                    // expect: 0
  print("/* not */ a comment");          // expect: /* not */ a comment
}

string same(string text) { return text; }
string shown(bool value) { return value; }

program conversions trigger_on_init {
  print(1 + 2 + "x" + 1 + 2);            // expect: 3x12
  print("" + 0.5 + true + [1]);          // expect: 0.5true[1]
  string text = 5;
  text += 1;
  print(text + same(7) + shown(false));  // expect: 517false
  print(["5" == 5, true != "true"]);     // expect: [true, false]
  print((int)" 42 gold" + (int)"none");  // expect: 42
  print((int)"99999999999");             // expect: 2147483647
  print(true ? 1 : "one");               // expect: 1
}

program builtins trigger_on_init {
  string word = "héllo";
  print(length(word));                   // expect: 5
  print(substring(word, 1, 3));          // expect: éll
  print(substring(word, 3));             // expect: lo
  print(substring(word, 4, 99) + substring(word, 99, 1)); // expect: o
  print([find(word, "l"), find(word, "z")]);              // expect: [2, -1]
  print([contains(word, "hé"), contains(word, "lo"), contains(word, "z")]); // expect: [true, true, false]
}
