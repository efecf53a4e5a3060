// An instance in each state. neighbour.prg is loaded beside it.
import "engine.prg";

int count = 0;

int descend(int depth, string path) {
  if (depth == 0) {
    sleep(150);
    return length(path);
  }
  return depth + descend(depth - 1, depth % 10 == 0 ? path + "/" : path);
}

program busy trigger_on_init {
  int sum = 1;
  for (int i = 1; i <= 240; i++) {
    sum = (sum * 31 + i * (i - 3)) ^ (sum >> 3);
    if (i % 60 == 0) print(sum);
  }
}

program debtor trigger_on_init {
  for (int i = 0; i < 3; i++) print(100 + heavy(i));
}

program yielder trigger_on_init {
  for (int i = 0; i < 12; i++) {
    count += random(1, 100);
    spawn child(i);
    sleep(0);
  }
  print($"{count} at {time()}");
}

program child(int number) {
  if (number % 4 == 0) print($"child {number}");
}

program sleeper(int ms) {
  sleep(ms);
  print($"slept {ms}");
}

program parent trigger_on_init {
  spawn sleeper(3600000);
  task nap = spawn sleeper(200);
  join(nap);
  emit("bell", 2);
  print(running(nap));
}

program deep trigger_on_init {
  print(descend(40, "root"));
}

program door trigger_on_click("door") {
  for (int clicks = 1;; clicks++) {
    print($"click {clicks}");
    sleep();
  }
}

program listener trigger_on_init {
  wait("bell");
  print("heard the bell");
  wait("an event with a name of more than thirty-two bytes");
  print("heard the long one");
}

program asker trigger_on_init {
  print("first " + ask(make(4), 6));
  print("second " + ask(make(5), 9));
}

int divide(int a, int b) { return a / b; }

program faulty trigger_on_init {
  sleep(300);
  print(divide(1, count - count));
}
