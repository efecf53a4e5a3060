// `newcomer` and `pause` are gone too, so instances stand in all three versions.
int kept = 200;
const string added = "third";

program mover trigger_on_init {
  int n = 0;
  while (n < 9) {
    print($"{added} {n++} {kept++}");
    sleep(40);
  }
}
