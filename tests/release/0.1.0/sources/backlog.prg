// More work than the frame budget allows, so the order of the turns is not that in which the workers started.
int[] order;

program worker(int number) {
  for (int round = 0; round < 3; round++) {
    int sum = 0;
    for (int i = 0; i < 10 + number * 3; i++) sum += i;
    push(order, number);
    print(sum);
    sleep(number * 5);
  }
  print(order);
}

program foreman trigger_on_init {
  task[] workers;
  for (int i = 0; i < 7; i++) push(workers, spawn worker(i));
  sleep(50);
  stop(workers[5]);
}
