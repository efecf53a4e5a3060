// Without the optimiser these are worked out at run time, and with it they are folded.
program arithmetic trigger_on_init { // set budget: 0
  print(7 + 2 * 3 - 1);          // expect: 12
  print(10 - 3 - 2);             // expect: 5
  print(-7 / 2);                 // expect: -3
  print(-7 % 2);                 // expect: -1
  print(7 % -2);                 // expect: 1
  print(2147483647 + 1);         // expect: -2147483648 // expect warning: wraps around
  print(65536 * 65536);          // expect: 0 // expect warning: wraps around
  print(-2147483648 / -1);       // expect: -2147483648 // expect warning: wraps around
  print(-2147483648 % -1);       // expect: 0
  print(-(-2147483648));         // expect: -2147483648 // expect warning: wraps around
  print(abs(-2147483648));       // expect: -2147483648 // expect warning: wraps around
}

program bits trigger_on_init {
  print(0xFF + 0Xa);             // expect: 265
  print(0xFFFFFFFF);             // expect: -1
  print($"{12 & 10} {12 | 10} {12 ^ 10} {~12}"); // expect: 8 14 6 -13
  print(1 | 6 ^ 3 & 5);          // expect: 7
  print(1 << 2 + 1);             // expect: 8
  print(-8 >> 1);                // expect: -4
  print(1 << 31);                // expect: -2147483648
  print(1 << 32);                // expect: 1 // expect warning: an int has 32 bits
  print(1 << -1);                // expect: -2147483648 // expect warning: an int has 32 bits
  print(256 >> 33);              // expect: 128 // expect warning: an int has 32 bits
}

program builtins trigger_on_init {
  print($"{abs(-3)} {min(4, 2, 3)} {max(4, 9, 3)}");                // expect: 3 2 9
  print($"{clamp(-1, 0, 5)} {clamp(3, 0, 5)} {clamp(9, 0, 5)}");    // expect: 0 3 5
  print(random(4, 4));           // expect: 4
  bool[] seen = [false, false, false];
  for (int i = 0; i < 100; i++) seen[random(0, 2)] = true;
  print(seen);                   // expect: [true, true, true]
}

program quotient trigger_on_init { print(1 / 0); }       // expect fault: division by zero
program remainder trigger_on_init { print(1 % 0); }      // expect fault: division by zero
program backwards trigger_on_init { print(random(2, 1)); } // expect fault: random
