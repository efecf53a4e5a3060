int[] withOne(int[] list) {
  push(list, 1);
  return list;
}

int[][] board = [[1, 2], [3]];

program changes trigger_on_init { // set budget: 0
  int[] list;
  print(list);                           // expect: []
  push(list, 5);
  insert(list, 0, 4);
  insert(list, 2, 6);
  list[1] *= 10;
  list[0]++;
  print(list);                           // expect: [5, 50, 6]
  print([pop(list), remove(list, 0), length(list)]); // expect: [6, 5, 1]
  list += [7, 8,];
  print(list + [] + [9]);                // expect: [50, 7, 8, 9]
  print([contains(list, 7), list == [50, 7, 8], list != []]); // expect: [true, true, true]
  push(board[1], 4);
  board[0][1] = board[1][1]--;
  print(board);                          // expect: [[1, 4], [3, 3]]
}

program values trigger_on_init {
  int[][] first = [[1], []];
  int[][] second = first;
  second[0][0] = 2;
  print($"{first} {second}");            // expect: [[1], []] [[2], []]
  print($"{withOne(first[0])} {first[0]}"); // expect: [1, 1] [1]
  float[] mixed = [1, 2];
  print(mixed[0] / 2 + [1, 0.5][0] / 4); // expect: 0.75
  string[] names = [1, "b"];
  print(names[0] + names[1]);            // expect: 1b
}

program walking trigger_on_init {
  int[] list = [1, 2, 3];
  for (int item : list) push(list, item * 10);
  print(list);                           // expect: [1, 2, 3, 10, 20, 30]
  for (float item : [1]) print(item / 2); // expect: 0.5
  for (int item : []) print(item);
  int i = 0;
  list[i++] += 100;
  print($"{i} {list[0]}");               // expect: 1 101
}

program reading trigger_on_init { print([1][1]); }             // expect fault: index 1
program writing trigger_on_init { int[] a = [1]; a[-1] = 0; }  // expect fault: index -1
program popping trigger_on_init { int[] a; pop(a); }           // expect fault: empty
