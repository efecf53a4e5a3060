// set budget: 1
// The scripts take turns after every opcode, and still no change is lost.
int count;
int[] counts = [0];

program counter {
  for (int i = 0; i < 10; i++) {
    count++;
    count += 2;
    count = count + 3;
    counts[0]++;
  }
}

program p trigger_on_init {
  for (task each : [spawn counter(), spawn counter(), spawn counter()]) join(each);
  print($"{count} {counts}");            // expect: 180 [30]
}
