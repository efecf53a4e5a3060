program cutscene {
  print("bars on"); // expect in frame 1: bars on
  defer print("bars off");
  sync {
    { defer print("music off"); sleep(5000); }
    { defer print("camera back"); sleep(5000); }
  }
}

program p trigger_on_init {
  task scene = spawn cutscene();
  sleep(48);
  stop(scene); // expect in frame 3: camera back // expect: music off // expect: bars off
  print("stopped"); // expect in frame 3: stopped
}
