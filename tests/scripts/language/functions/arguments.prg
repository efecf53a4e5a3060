string greet(string who = "you", int times = 1, float[] marks = [1]) { return $"{who} {times} {marks}"; }
int twice(int n) { return 2 * n; }
program shout(string what = "hey", int times = 2) { print(what + times); }

program p trigger_on_init { // set budget: 0
  print(greet());                                        // expect: you 1 [1]
  print(greet(marks: [], who: "me"));                    // expect: me 1 []
  print("it".greet((3).twice().twice()));                // expect: it 12 [1]
  print([3, 1].length());                                // expect: 2
  join(spawn shout(times: 3));                           // expect: hey3
}
