program p trigger_on_init { // set budget: 0
  var pause = (int milliseconds) => { sleep(milliseconds); };
  pause(100);
  print(time() >= 0.1);                                  // expect: true
  print(filter([1, 2], (n) => { pause(10); return n > 1; })); // expect: [2]
}
