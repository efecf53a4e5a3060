program bell trigger_on("alarm") {}
program gate trigger_on("gate_opened") {}
program boss trigger_on("bossDied") {}

program slips {
  emit("alram");                         // expect warning: nothing here listens for the event "alram"; did you mean "alarm"?
  emit("gate_opend");                    // expect warning: did you mean "gate_opened"?
  wait("bossdied");                      // expect warning: nothing here emits the event "bossdied"; did you mean "bossDied"?
  emit("sunrise");
  wait("sunrize");                       // expect warning: did you mean "sunrise"?
}

program meant {
  const string DOWN = "down";
  emit("wave1"); wait("wave2"); wait("wave");
  emit("door_a"); wait("door_b");
  emit("keyA"); wait("keyB");
  emit("night"); wait("fight");
  emit("win"); wait("won");
  emit("lock"); wait("unlock");
  wait("star"); wait("start");
  emit("ping"); wait("ping"); emit("pong"); wait("pong");
  emit(DOWN); wait("dawn");
}
