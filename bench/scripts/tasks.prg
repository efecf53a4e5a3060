// Structure in time. tasks.lua and the C++ runner hold the same.
extern int sense(int id);
extern void put(int id, int value);

void walk(int id, int steps) {
  for (int step = 0; step < steps; step++) {
    put(id, step);
    sleep(0);
  }
}

// Each races a walk, an event of its own and a time-out, over and over.
program sentries(int id) {
  for (int round = 0; round < 30; round++) {
    int seen = sense(id);
    int outcome = 0;
    race {
      { walk(id, 1 + seen % 12); outcome = 1; }
      { wait("alarm"); outcome = 2; }
      { sleep(48 + seen); outcome = 3; }
    }
    put(id, outcome * 1000 + round);
  }
}
