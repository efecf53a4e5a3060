float small = -0.3;

program p trigger_on_init {
  print([round(-0.3), ceil(-0.3), floor(-0.0)]);          // expect: [0, 0, 0]
  print([round(small), ceil(small), floor(small * 0)]);   // expect: [0, 0, 0]
  print([round(-0.5), floor(small), 1 / round(small)]);   // expect: [-1, -1, inf]
}
