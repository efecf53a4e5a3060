class Enemy { public int health; }                       // expect error: there are no classes; write 'struct Enemy'
struct Item { string name; }
enum Mood { calm }

program p trigger_on_init {
  int[] list = [1];
  vec3 v;
  Item _a = new Item();                                  // expect error: there is no 'new'; leave it out, and write 'Item(...)'
  entity _b = null;                                      // expect error: write 'none'
  entity _c = nil;                                       // expect error: write 'none'
  let _d = 1;                                            // expect error: write 'var'
  if (v.x > 0) { } elif (v.y > 0) { }                    // expect error: write 'else if (condition)'
  print(list.Count);                                     // expect error: write 'length(list)'
  print(list.length);                                    // expect error: write 'length(list)'
  list.Add(1);                                           // expect error: did you mean 'push'?
  Vector3 _e = Vector3(1, 2, 3);                         // expect error: write 'vec3'
  Dictionary<string, int> _f;                            // expect error: a map is written 'map<string, int>
  List<int> _g;                                          // expect error: a list is written 'int[]
  print(v.X);                                            // expect error: did you mean 'x'?
  print(list["rope"]);                                   // expect error: use a 'map<string, int>'
  print(Math.Sqrt(2));                                   // expect error: the built-in functions stand alone
  print(cost(2));                                        // expect error: there is no function 'cost'; if the engine gives it
  print((Mood)-1);                                       // expect error: as in '(Mood)(-1)'
  print("a \" b");                                       // expect error: $
}
