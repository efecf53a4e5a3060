// Floats, trigonometry, random numbers and strings, which every platform must get the same to the last bit.
extern void record(string what, float value);
extern latent int ask(entity who);

string[] diary;
float total = 0.1;

float wander(int depth, float angle) {
  if (depth == 0) {
    sleep(random(0, 60));
    return angle;
  }
  return sin(angle) * 1.5 + wander(depth - 1, atan2(cos(angle * 1e3), random() - 0.5));
}

program walker(int id, entity self) {
  float[][] path;
  for (int step = 0; step < 12; step++) {
    float x = wander(step % 5, id * 0.37 + time());
    push(path, [x, sqrt(abs(x)) % 0.3, x * x * x + x / 3]);
    total += x;
    record($"Åsa {id} at {path[step]}, {(int)(x * 1e10)} {round(x * 100) / 100}", sin(x * 1e15));
    if (step % 4 == 3) push(diary, substring($"{ask(self)} → {total}", 1, 14));
  }
  float nothing = sqrt(-1.0 - id);
  record($"{nothing} {1 / (total - total)} {(float)"1,5"} {(float)"2.5e-3"} {-2147483648 / (id - id - 1)} {1 << id + 30}", total);
  emit("done", id);
  wait("never");
}

program report(int id) trigger_on("done") {
  record($"{id}: {find(diary[id], "→")} {length(diary[id])} {diary}", total);
  record("unless it faults", [1.5][id % 2]);
}
