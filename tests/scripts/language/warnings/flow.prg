void dead(bool b) {
  while (b) {
    break;
    print(1);                            // expect warning: this code can never run
    print(2);
  }
  if (b);                                // expect warning: this ';' is all that the 'if' controls
  while (b); { print(1); }               // expect warning: this ';' is all that the loop repeats
  for (;;) {}
  print(3);                              // expect warning: this code can never run
}

void park() { sleep(); }

program stuck trigger_on_init {
  sleep();                               // expect warning: this sleeps until the program is triggered again
  park();                                // expect warning: this function can sleep until the program is triggered again
}

program bell(int loudness) trigger_on("alarm") {}

program ringer {
  emit("alarm", 1, "extra");
  emit("alarm");                         // expect warning: these values do not fit 'program bell(int loudness)'
  emit("alarm", "loud");                 // expect warning: these values do not fit
}
