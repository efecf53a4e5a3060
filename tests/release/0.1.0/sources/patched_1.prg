// The first of three versions of one module.
int kept = 1;
string dropped = "only old code sees this";
int retyped = 5;

int pause(int ms) {
  sleep(ms);
  return retyped;
}

program mover trigger_on_init {
  int n = 0;
  while (n < 9) {
    print($"first {n++} {kept++}");
    sleep(40);
  }
}

program stayer trigger_on_init {
  for (int i = 0; i < 3; i++) {
    dropped += ".";
    print($"{dropped} {kept + pause(110)}");
  }
}
