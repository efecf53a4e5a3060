program p trigger_on_init {
  print($"{normalize(vec2(3e200, 4e200)):.3f}"); // expect: (0.600, 0.800)
  print(normalize(vec3(1e-200, 0, 0))); // expect: (1, 0, 0)
}
