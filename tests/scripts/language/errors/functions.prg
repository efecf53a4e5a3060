int score;
void raise(ref int n) { n++; }
void both(ref int a, ref int b) { a = b; }
int add(int a, int b = 1) { return a + b; }
program q(ref int n) { }                                 // expect error: only a function of the script can take a 'ref'
extern void call(function<void()> f);                    // expect error: cannot pass between a script and the engine

program p trigger_on_init {
  int n = 0;
  int[] list = [1, 2];
  float x = 0;
  raise(score);                                          // expect error: a global cannot be passed by 'ref'
  raise(1);                                              // expect error: it takes a variable
  raise(x);                                              // expect error: is a 'ref' to an int, but this is a float
  both(list[n], list[0]);                                // expect error: this may be the same as 'list[n]'
  print(add(b: 2));                                      // expect error: 'add' needs a value for 'a'
  var _a = raise;                                        // expect error: takes a 'ref', so it cannot be a value
  var _b = (y) => y;                                     // expect error: nothing here says what 'y' is
  var _c = () => n++;                                    // expect error: a lambda has only a copy of 'n'
  var _d;                                                // expect error: 'var' takes its type from a first value
  function<int(int)> _e = add;                           // expect error: holds a function<int(int)>, but this is a function<int(int, int)>
  print(filter(list, (a, b) => a > b));                  // expect error: here a lambda must take 1 value, not 2
  print(transform(list, abs));                           // expect error: a built-in function is no value
  while (n < 1) { var _f = () => { break; }; }           // expect error: 'break' only works inside a loop
}
