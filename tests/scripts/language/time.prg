program clock trigger_on_init {
  sleep(100);
  print(time());                         // expect in frame 7: 0.112
}

// fire in frame 10: click door
// fire in frame 12: click door
program door trigger_on_click("door") {
  print("open");                         // expect in frame 10: open
  sleep();
  print("shut");                         // expect in frame 12: shut
}

// fire in frame 13: collide wall
// fire in frame 14: pickup key
program wall trigger_on_collide("wall") { print("ouch"); } // expect in frame 13: ouch
program key trigger_on_pickup("key") { print("a key"); }   // expect in frame 14: a key

// A sleep with which a program's code ends does not park it, so each click starts it anew.
// fire in frame 20: click bell
// fire in frame 22: click bell
program bell trigger_on_click("bell") {
  print("ding");                         // expect in frame 20: ding expect in frame 22: ding
  if (time() > 0) {
    sleep();                             // expect warning: a program ends at once when a sleep is its last statement
  }
}

program trailing { sleep(160); }         // expect warning: to make it wait, add 'return;'
program returning { sleep(160); return; }
program earlierBranch { if (true) sleep(160); else print("no"); }
program waiting { wait("go"); }

// fire in frame 30: event start
// fire in frame 70: event go
program judge trigger_on("start") {
  join(spawn trailing());
  print("trailing");                     // expect in frame 32: trailing
  join(spawn returning());
  print("returning");                    // expect in frame 44: returning
  join(spawn earlierBranch());
  print("earlier branch");               // expect in frame 56: earlier branch
  join(spawn waiting());
  print("waiting");                      // expect in frame 71: waiting
}
