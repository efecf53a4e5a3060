// The ends of the ranges that the manual gives for `random`, `sin` and a vector's `length`.

program p trigger_on_init {
  print(abs(random(-8e307, 8e307)) <= 8e307);             // expect: true
  print(random(-1e308, 1e308));                           // expect: inf
  print(abs(sin(1e8) - 0.931639027109726) < 1e-15);       // expect: true
  print(abs(sin(1e12) + 0.6112387023768895) < 4e-5);      // expect: true
  print(abs(length(vec2(1e153, 0)) / 1e153 - 1) < 1e-15); // expect: true
  print(length(vec2(1e200, 0)));                          // expect: inf
  print(length(vec2(1e-200, 0)));                         // expect: 0
}
