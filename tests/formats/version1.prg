// The source of the files beside it, which are never made again: every later pxd must open them as they are.
// The save was taken after two frames of 16 ms, and both it and the binary print version1.txt.

extern latent bool throwProjectile(int target, int look);

enum Mood { calm, angry }
const float RATE = 0.25;
string[][] names = [["Åse", "Bo"], []];
int sum;

int dig(int depth, string path) {
  if (depth > 0) return 1 + dig(depth - 1, path + depth);
  sleep(100);
  print(path);
  return 0;
}

program sleeper trigger_on_init {
  string[][] mine = names;
  Mood mood = Mood.angry;
  float level = RATE * -3;
  print($"{dig(5, "down ")} {mine} {mood} {level} {random(0, 1000)}");
  emit("done");
}

program counter {
  for (int i = 0; i < 300; i++) sum += i;
}

program joiner trigger_on_init {
  task counting = spawn counter();
  join(counting);
  print(sum);
}

program waiter trigger_on_init {
  wait("done");
  print(time());
}

program thrower trigger_on_init {
  print(throwProjectile(1, 1));
}
