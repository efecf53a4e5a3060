program arithmetic trigger_on_init { // set budget: 0
  print(1 + 0.5);                // expect: 1.5
  print(7 / 2.0);                // expect: 3.5
  print(7 / 2 + 0.5);            // expect: 3.5
  print(-7.5 % 2);               // expect: -1.5
  print($"{.5} {2.} {1e3} {2.5e-1}"); // expect: 0.5 2 1000 0.25
  print(0.1 + 0.2);              // expect: 0.30000000000000004
  print($"{1.0 / 0} {-1.0 / 0} {0.0 / 0}"); // expect: inf -inf nan
  float f = 3;
  f /= 2;
  print(f++ + f);                // expect: 4
}

program casts trigger_on_init {
  print($"{(int)2.9} {(int)-2.9}");  // expect: 2 -2
  print((int)1e30);              // expect: 2147483647 // expect warning: does not fit in an int
  print((int)(-1.0 / 0));        // expect: -2147483648
  print((int)(0.0 / 0));         // expect: 0
  print((float)7 / 2);           // expect: 3.5
  print((float)"2.5 m" * 2);     // expect: 5
  print((int)true + (float)true); // expect: 2
}

program notANumber trigger_on_init {
  float nan = 0.0 / 0;
  print([nan < 1, nan <= 1, nan > 1, nan >= 1, nan == nan, nan != nan]); // expect: [false, false, false, false, false, true]
  print(!(nan < 1));             // expect: true
}

program builtins trigger_on_init {
  print($"{floor(-2.5)} {ceil(-2.5)} {round(-2.5)} {round(2.5)}"); // expect: -3 -2 -3 3
  print($"{sqrt(16)} {sin(0)} {cos(0)} {atan2(0, -1)}");           // expect: 4 0 1 3.141592653589793
  print($"{abs(-0.5)} {min(1, 0.5)} {max(1, 0.5)} {clamp(2, 0, 1.5)}"); // expect: 0.5 0.5 1 1.5
  int whole = max(1, round(2.6)) * 2 - 1;
  print([10, 20, 30][floor(1.9)] + whole); // expect: 25
  print([floor(6.5) & ceil(2.5), 1 << round(2.2), ~floor(0.5)]); // expect: [2, 4, -1]
  int die = random(1, round(1.4));
  print(die);                    // expect: 1
  bool inside = true;
  for (int i = 0; i < 100; i++) {
    float unit = random();
    float ranged = random(2.0, 3);
    inside = inside && unit >= 0 && unit < 1 && ranged >= 2 && ranged <= 3;
  }
  print(inside);                 // expect: true
}
