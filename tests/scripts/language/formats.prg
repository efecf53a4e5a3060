enum Mood { calm, angry }

program p trigger_on_init { // set budget: 0
  int n = 42;
  print($"[{n:5}|{n:<5}|{n:*^6}|{n:+}|{n:05d}|{n:x}|{n:.1f}]"); // expect: [   42|42   |**42**|+42|00042|2a|42.0]
  print($"{PI:.2f} {0.256:.1%} {1500.0:.1e} {round(2.6):02d}"); // expect: 3.14 25.6% 1.5e+03 03
  print($"[{Mood.angry:>6}|{Mood.angry:d}|{true:<5}|{[1]:>4}]"); // expect: [ angry|1|true | [1]]
  print($"{n > 1 ? "a" : "b"} {(n > 1 ? 1 : 2):02}");    // expect: a 01
}
