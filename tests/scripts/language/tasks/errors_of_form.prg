program p trigger_on_init {
  if (time() > 0) defer print(1); // expect error: write 'defer if (condition) ...'
  for (int i = 0; i < 2; i++) branch sleep(1); // expect error: must stand directly between braces
  race { defer print(1); sleep(1); } // expect error: each statement here is a branch of its own, so this 'defer' would end
  sync { sleep(1); branch sleep(1); } // expect error: leave out the word
  race { every (0.5) print(1); sleep(1); } // expect error: 'every' takes milliseconds as an int
  race { } // expect error: needs at least one statement
  sync { int x = 1; sleep(1); } // expect error: each statement here is a branch of its own
  defer return; // expect error: cannot return
  while (time() < 1) { defer break; } // expect error: no jump can leave it
  atomic print(1); // expect error: 'atomic' needs braces
  spawn p() for 3; // expect error: a task's owner is an entity
  every (0) print(1); // expect error: at least 1 millisecond
}

program q budget(0) { } // expect error: a budget is a constant number
program r trigger_on_init budget(9) { } // expect error: stands before its trigger
