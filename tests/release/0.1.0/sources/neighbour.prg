// A second module, with a global and a program of the same names as the first one's.
int count = 1000;

program listener trigger_on_init {
  wait("bell");
  print(count);
}

program ringer(int strokes) trigger_on("bell") {
  for (int i = 0; i < strokes; i++) {
    print(++count);
    sleep(30);
  }
  return;
}
