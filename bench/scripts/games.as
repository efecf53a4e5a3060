// The workloads of games.prg, for AngelScript. sleep(ms) and wait(event) suspend the context.

enum Mode { patrol, chase, attack, flee }

int distance(int a, int b) {
  if (a > b) return a - b;
  return b - a;
}

int approach(int start, int to, int step) {
  if (distance(start, to) <= step) return to;
  if (start < to) return start + step;
  return start - step;
}

Mode decide(Mode mode, int gap, int hp) {
  if (hp < 30) return Mode::flee;
  if (mode == Mode::flee && hp < 80) return Mode::flee;
  if (gap < 12) return Mode::attack;
  if (gap < 40) return Mode::chase;
  return Mode::patrol;
}

void guards(int id) {
  int home = id % 128;
  int at = home;
  int hp = 100;
  Mode mode = Mode::patrol;
  for (int t = 0; t < 200; t++) {
    int enemy = sense(id);
    mode = decide(mode, distance(at, enemy), hp);
    if (mode == Mode::patrol) {
      at = approach(at, home + t % 16, 1);
    } else if (mode == Mode::chase) {
      at = approach(at, enemy, 4);
    } else if (mode == Mode::attack) {
      hp -= 5 + enemy % 8;
    } else {
      at = approach(at, home, 6);
      hp += 7;
    }
    put(id, hp * 256 + at);
    sleep(0);
  }
}

void inventory(int id) {
  array<int> bag;
  for (int t = 0; t < 200; t++) {
    int item = sense(id) % 24;
    if (bag.find(item) >= 0) {
      int slot = t % int(bag.length());
      bag[slot]++;
    } else {
      bag.insertLast(item);
    }
    if (bag.length() > 8) bag.removeAt(0);
    int weight = 0;
    for (uint i = 0, size = bag.length(); i < size; i++) weight += bag[i];
    put(id, weight);
    sleep(0);
  }
}

array<string> signals = {"noise", "fire", "theft", "dawn", "dusk", "storm", "bell", "intruder"};

void alarms(int id) {
  int fear = 0;
  for (int n = 0; n < 50; n++) {
    wait(signals[(id + fear) % 8]);
    int seen = sense(id);
    if (seen > 90) fear++;
    else if (seen < 20 && fear > 0) fear--;
    put(id, fear + n);
  }
}
