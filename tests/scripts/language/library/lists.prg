enum Mood { calm, angry }

program p trigger_on_init { // set budget: 0
  int[] n = [5, 6, 7, 8];
  print($"{slice(n, 1, 2)} {slice(n, 3)} {find(n, 7)} {find(n, 1)}"); // expect: [6, 7] [8] 2 -1
  print(n.filter((x) => x % 2 == 0).transform((x) => x / 4.0)); // expect: [1.5, 2]
  print([any(n, (x) => x > 7), all(n, (x) => x > 7)]);   // expect: [true, false]
  print(join(n, "+") + join(values(Mood), "/"));         // expect: 5+6+7+8calm/angry
  clear(n);
  print([any(n, (x) => x > 0), all(n, (x) => x > 0)]);   // expect: [false, true]
}
