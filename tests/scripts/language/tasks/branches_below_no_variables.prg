// The program has no variables, so the function's window begins where its own does.
void twice(string word) {
  sync {
    print(word);
    { sleep(16); word += "!"; }
  }
  print(word);
}

program p trigger_on_init {
  race {
    twice("hi");
    sleep(1000);
  }
}
// expect: hi
// expect: hi!
