// Sources of release 0.1.0 that look like the syntax that came after it, and keep their meaning.
import "../lib/empty.prg"; as base;

enum as { plain }
enum struct { first, second }
enum event { quiet, loud }
enum export { hidden }
enum mock { real }
enum test { passed }
enum ref { weak, strong }
enum var { narrow, wide }
enum race { elf, dwarf }
enum defer { now, later }
enum branch { oak }
enum map { cave, town, length, sort }
enum vec2 { x = 7, y }
enum function { main }

struct Item;
export sold;
test outcome = test.passed;
const float PI = 3;
string said;

event hit(entity _by, int damage) { return (event)damage; }
export sell(struct item) { return (export)item; }
mock getGold(entity _who) { return mock.real; }
void hurt(ref unit) { unit = ref.strong; said += unit; }

void switch(string name) { said += name; }
void every(int ms) { said += ms; }
void on(string name, entity by, int damage) { said += $"{name} {by} {damage}"; }
void do(int n) { said += n; }
void defer(int n) { said += n; }
void branch(int n) { said += n; }
void case(int n) { said += n; }
bool assert(bool holds) { return holds; }
string vec3(int x, int y, int z) { return $"<{x}{y}{z}>"; }
string values(map place) { return "value of " + place; }
string send(entity _to, string name) { return "sent " + name; }
int owner() { return 4; }
int[] sort(int[] list) { return list + list; }
string both(bool a, bool b) { return $"{a} {b}"; }

void flush() {
  print(said);
  said = "";
}

program declarations trigger_on_init { // set budget: 0
  entity nobody;
  print($"{base} {Item} {sold} {outcome} {PI}");             // expect: plain first hidden passed 3
  print($"{hit(nobody, 1)} {sell(Item)} {getGold(nobody)}"); // expect: loud hidden real
  ref unit;
  hurt(unit);
  flush();                                                   // expect: strong
  print(unit);                                               // expect: weak
  var width;
  var other = (var)1;
  defer cleanup;
  branch twig = branch.oak;
  race[] folk = [race.dwarf];
  function worth;
  print($"{width} {other} {cleanup} {twig} {folk} {worth}"); // expect: narrow wide now oak [dwarf] main
  for (var item : [var.wide]) print(item);                   // expect: wide
  map[] places = [map.length, map.sort];
  vec2 at = vec2.x;
  print($"{places} {at + vec2.y} {(vec2)8}");                // expect: [length, sort] 15 y
}

program expressions trigger_on_init {
  int map = 1, function = 1, none = 1, case = 1, default = 1, atomic = 1, sync = 1, d = 1, x = 1, f = 1;
  none = 5;
  default = 7;
  sync ++;
  atomic --;
  print(both(map < none, default > x));                      // expect: true true
  print(both(function < (none), sync > (atomic)));           // expect: true true
  print(none == 5 ? case : default);                         // expect: 1
  case == 1 ? default++ : default--;
  print((none) - default);                                   // expect: -3
  bool flag = false;
  print($"{flag ? none :d} {flag ? none :x} {flag ? 0:f} {flag ? 1 :10} {flag ? 1 :.5} {flag ? 1 :-3}");
                                                             // expect: 1 1 1 10 0.5 -3
  print($"{{none:d}} {flag ? "a:d" : "b:x"}");               // expect: {none:d} b:x
}

program calls trigger_on_init {
  entity by;
  int rounds;
  switch ("a"); { case (1); }
  every (100); rounds++;
  on ("hit", by, 3); { rounds++; }
  flush();                                                   // expect: a1100hit entity 0 3
  do (1); while (rounds < 4) rounds++;
  defer (2);
  branch (3);
  sleep(0) every (4);
  if (rounds == 4) defer (5); else branch (6);
  flush();                                                   // expect: 12345
  assert(false);
  print(assert(1 == 2));                                     // expect: false
  print(vec3(1, 2, 3) + values(map.town));                   // expect: <123>value of town
  print(send(by, "hit") + owner());                          // expect: sent hit4
  int[] list = [2, 1];
  sort(list);
  print(list + sort(list));                                  // expect: [2, 1, 2, 1, 2, 1]
}

program budget(int budget) { print(budget); }

program spawning trigger_on_init {
  sleep(100);
  spawn budget(5000); for (int on = 0; on < 1; on++) print(on); // expect: 0 expect: 5000
}
