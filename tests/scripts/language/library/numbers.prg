program p trigger_on_init { // set budget: 0
  print($"{pow(2, 10)} {log(exp(2))} {sign(-3)} {sign(0.5)} {lerp(2, 4, 0.25)}"); // expect: 1024 2 -1 1 2.5
  print($"{tan(PI / 4):.3f} {asin(1) * 2 == PI} {acos(1)} {atan(1) * 4 == PI}"); // expect: 1.000 true 0 true
  int direction = sign(-0.5);
  print(direction);                                      // expect: -1
}
