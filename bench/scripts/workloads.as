// The workloads of workloads.prg, for AngelScript. sleep(ms) suspends the context.

// Yields by hand about as often as 128 opcodes would, so AngelScript pays nothing for counting.
void crunch(int id) {
  int x = id;
  for (int base = 0; base < 1000; base += 5) {
    for (int i = base, end = base + 5; i < end; i++) {
      x = (x * 75 + 74) % 65537;
      if (x % 2 == 0) x += i;
    }
    sleep(0);
  }
  put(id, x);
}

void actors(int id) {
  int hp = 100;
  for (int t = 0; t < 200; t++) {
    if (sense(id) > 60) hp -= 3;
    else if (hp < 100) hp++;
    put(id, hp);
    sleep(0);
  }
}

void sleepers(int id) {
  for (int n = 0; n < 10; n++) {
    sleep(1000 + (id * 37 + n * 101) % 9000);
    put(id, n);
  }
}

void burst(int id) {
  put(id, id % 7);
  sleep(0);
  put(id, 1);
}

void strings(int id) {
  for (int t = 0; t < 500; t++) {
    say("guard " + id + " has " + t + " hit points");
    sleep(0);
  }
}

// AngelScript 2.35 reads decimal fractions such as 0.75 inexactly, so they are written as constant divisions.
void motion(int id) {
  double x = 0.0, y = id % 100, vx = 3.0 / 2.0, vy = 0.0;
  for (int t = 0; t < 200; t++) {
    vy -= 1.0 / 4.0;
    x += vx;
    y += vy;
    if (y < 0.0) { y = -y; vy *= -3.0 / 4.0; }
    place(id, x, y);
    sleep(0);
  }
}

int fibonacci(int n) {
  if (n < 2) return n;
  return fibonacci(n - 1) + fibonacci(n - 2);
}

void fib(int id) {
  put(id, fibonacci(32));
}
