int count() {
  int n = 1;
  defer n = 2;
  return n;
}

program p trigger_on_init {
  print(count()); // expect: 1
  for (int i = 0; i < 2; i++) {
    defer print($"round {i}"); // expect: round 0 // expect: round 1
    if (i == 0) continue;
    break;
  }
  branch { defer print("branches go first"); sleep(1000); } // expect: branches go first
  defer print("latest"); // expect: latest
  defer {
    defer { }
  }
}
