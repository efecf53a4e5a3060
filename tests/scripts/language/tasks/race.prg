program p trigger_on_init {
  race {
    { sleep(100); print("slow"); }
    { sleep(32); print("quick"); } // expect in frame 2: quick
  }
  print("after"); // expect in frame 2: after
  race {
    print("first wins a tie"); // expect in frame 2: first wins a tie
    print("never");
  }
  race {
    { sleep(16); print("a"); } // expect in frame 3: a
    { sleep(16); print("b"); }
  }
  race { while (true) {} sleep(100); }
  print("a busy branch starves no other"); // expect in frame 10: a busy branch starves no other
}
