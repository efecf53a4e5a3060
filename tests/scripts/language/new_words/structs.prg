// A script's own struct hides the built-in vector of its name.

struct vec2 { int x; string label = "own"; }

vec2 twice(vec2 v) { return vec2(v.x * 2); }

program p trigger_on_init {
  vec2 v;
  print(v);                          // expect: vec2(x: 0, label: own)
  map<int, vec2> named = {1: twice(vec2(4))};
  vec2[] all = [named[1]];
  all[0].x++;
  print(all);                        // expect: [vec2(x: 9, label: own)]
  print(length(vec3(0, 3, 4)));      // expect: 5
}
