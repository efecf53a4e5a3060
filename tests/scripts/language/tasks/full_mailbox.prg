program slow trigger_on_init {
  on ("tick") sleep(100000); // expect fault: queuedEvents limit of 4096
}

program source budget(50000) trigger_on_init {
  for (int i = 0; i < 4100; i++) {
    emit("tick");
    if (i % 100 == 0) sleep(16);
  }
}
