// `stayer` and `dropped` are gone, `pause` and `retyped` have other types, and `mover` is edited.
int kept = 100;
float retyped = 0.5;
string added = "second";

float pause(int ms) {
  sleep(ms);
  return retyped;
}

program mover trigger_on_init {
  int n = 0;
  while (n < 9) {
    print($"{added} {n++} {kept++}");
    sleep(40);
  }
}

program newcomer trigger_on_init {
  print(pause(250) + kept);
}
