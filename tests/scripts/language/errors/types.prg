enum Mood { calm }
enum Side { left }
void nothing() {}
void heal(int amount) {}
int text() { return "1"; }               // expect error: 'text' returns an int, but this is a string; if it holds digits, read it with (int)

void values(int n, bool b, string s, Mood mood, entity who, int[] list) {
  n = 0.5;                               // expect error: 'n' holds an int, but this is a float; use round(), floor() or (int)
  n = floor(0.5) / 2;                    // expect error: 'n' holds an int, but this is a float
  b = 1;                                 // expect error: compare it, as in 'x != 0'
  mood = 0;                              // expect error: name a member, or convert it with (Mood)
  mood = Side.left;                      // expect error: 'mood' holds a Mood, but this is a Side
  who = 1;                               // expect error: only the engine can make an entity
  s = list;                              // expect error: convert it with (string)
  list = 1;                              // expect error: to make a list of it, put it in [ ]
  n = list;                              // expect error: pick an item
  list[0] = true;                        // expect error: an item of 'list' is an int, but this is a bool
  list = [1, "a"];                       // expect error: each item of this list must be an int
  n = nothing();                         // expect error: 'nothing' returns nothing, so there is no value to use here
  heal(b);                               // expect error: the parameter 'amount' takes an int, but this is a bool
  heal();                                // expect error: 'heal' takes 1 value, not 0; it is 'void heal(int amount)'
  if (s) {}                              // expect error: a condition must be a bool, but this is a string; compare it
  if (n = 1) {}                          // expect error: a single '=' sets the variable
  sleep(0.5);                            // expect error: sleep takes milliseconds as an int
  setint(TYPE_PLY, "", s, 0);            // expect error: here setint takes an int
  print(list[b]);                        // expect error: an index must be an int
  print(s[0]);                           // expect error: only a list or a map has items, and this is a string; for one character
  print([]);                             // expect error: nothing here says what this empty list holds
  print([1, true]);                      // expect error: a list's items must have one type; this is a bool, after an int
  print(b ? 1 : list);                   // expect error: the values of '?' and ':' must have one type
  print((bool)n);                        // expect error: an int cannot be converted to a bool
  print((entity)n);                      // expect error: only the engine can make an entity
  (void)n;                               // expect error: a value cannot be converted to void
  for (int _i : 10) {}                   // expect error: this kind of 'for' goes through a list or a map, and this is an int; to count
  for (bool _b : list) {}                // expect error: '_b' holds a bool, but each item here is an int
}

void builtins(int n, int[] list) {
  print(1, 2);                           // expect error: 'print' cannot take 2 values; join them
  print(random(6));                      // expect error: 'random' cannot take 1 value; it is
  print(sqrt("4"));                      // expect error: here 'sqrt' takes a float
  print(min(1, true));                   // expect error: 'min' takes numbers, but this is a bool
  print(length(n));                      // expect error: 'length' takes a string, a list, a map or a vector
  print(contains(list, "a"));            // expect error: here 'contains' looks for an int
  push(n, 1);                            // expect error: 'push' takes a list first
  push(list, 0.5);                       // expect error: each item of this list must be an int
  remove(list, "a");                     // expect error: an index must be an int
  wait(500);                             // expect error: to wait for a time, use sleep(milliseconds)
  emit(list);                            // expect error: an event's name is a string
  stop(n);                               // expect error: here 'stop' takes a task
}
