// Classic PxdScript, compiled to the classic format.
int factorial(int n) {
  if (n < 2) {
    sleep(50);
    return 1;
  }
  return n * factorial(n - 1);
}

string label(string name, bool lit) {
  return name + " " + (string)lit;
}

program counting trigger_on_init {
  for (int i = 3; i < 6; i = i + 1) setint(TYPE_PLY, label("factorial", i == 4), i, 1000 + factorial(i));
}

program wall trigger_on_collide("wall") {
  int bumps = 0;
  while (true) {
    bumps = bumps + 1;
    setint(TYPE_CAMERA, "shake", 0, bumps);
    sleep();
  }
}

program key trigger_on_pickup("key") {
  sleep(100);
  setint(TYPE_MDL, "key", 1, (int)"7 keys");
}
