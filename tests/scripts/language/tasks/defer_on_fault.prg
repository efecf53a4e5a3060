void risky(int[] list) {
  defer print("outer");
  defer print(list[5]); // expect fault: 5
  defer print("inner"); // expect: inner // expect: outer
  print(list[9]); // expect fault: 9
}

program p trigger_on_init {
  defer print("program"); // expect: program
  race { risky([1]); sleep(100); }
  print("never");
}
