// Three workloads in the shape of game code. games.lua, games.as and the C++ runner hold the same.
extern int sense(int id);
extern void put(int id, int value);

enum Mode { patrol, chase, attack, flee }

int distance(int a, int b) {
  if (a > b) return a - b;
  return b - a;
}

int approach(int from, int to, int step) {
  if (distance(from, to) <= step) return to;
  if (from < to) return from + step;
  return from - step;
}

Mode decide(Mode mode, int gap, int hp) {
  if (hp < 30) return Mode.flee;
  if (mode == Mode.flee && hp < 80) return Mode.flee;
  if (gap < 12) return Mode.attack;
  if (gap < 40) return Mode.chase;
  return Mode.patrol;
}

// A state machine with helper calls.
program guards(int id) {
  int home = id % 128;
  int at = home;
  int hp = 100;
  Mode mode = Mode.patrol;
  for (int t = 0; t < 200; t++) {
    int enemy = sense(id);
    mode = decide(mode, distance(at, enemy), hp);
    if (mode == Mode.patrol) {
      at = approach(at, home + t % 16, 1);
    } else if (mode == Mode.chase) {
      at = approach(at, enemy, 4);
    } else if (mode == Mode.attack) {
      hp -= 5 + enemy % 8;
    } else {
      at = approach(at, home, 6);
      hp += 7;
    }
    put(id, hp * 256 + at);
    sleep(0);
  }
}

// List work: search, append, change, remove and sum.
program inventory(int id) {
  int[] bag;
  for (int t = 0; t < 200; t++) {
    int item = sense(id) % 24;
    if (contains(bag, item)) {
      int slot = t % length(bag);
      bag[slot] = bag[slot] + 1;
    } else {
      push(bag, item);
    }
    if (length(bag) > 8) remove(bag, 0);
    int weight = 0;
    for (int held : bag) weight += held;
    put(id, weight);
    sleep(0);
  }
}

string[] signals = ["noise", "fire", "theft", "dawn", "dusk", "storm", "bell", "intruder"];

// Events among many waiters. Each listens for one signal at a time, and the host fires one before each frame.
program alarms(int id) {
  int fear = 0;
  for (int n = 0; n < 50; n++) {
    wait(signals[(id + fear) % 8]);
    int seen = sense(id);
    if (seen > 90) fear++;
    else if (seen < 20 && fear > 0) fear--;
    put(id, fear + n);
  }
}
