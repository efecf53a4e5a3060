void grow(ref int[] list) {
  push(list, 2);
  sleep(100);
}

program p trigger_on_init {
  int[] list = [1];
  race { grow(list); { sleep(16); print(list); } } // expect: [1] // expect warning: is lost if this branch is cancelled
  race { grow(list); sleep(200); } // expect warning: is lost if this branch is cancelled
  print(list); // expect: [1, 2]
}
