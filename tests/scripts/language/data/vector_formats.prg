program p trigger_on_init {
  print($"{vec2(1.2345, 2):.2f} {vec3(1, -2, 3):+3}"); // expect: (1.23, 2.00) ( +1,  -2,  +3)
}
