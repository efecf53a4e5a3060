// Words that release 0.1.0 did not know as syntax or as built in, as variables and parameters.
// None of them may ever be reserved.

int struct, ref, map, vec2, vec3, function, switch, case, default, var, do, none, event, defer, branch, every,
    race, sync, on, atomic, budget, export, as, test, mock, assert, owner, send, deltaTime, x, y, z, dot, cross,
    length, distance, normalize, lerp, get, contains, remove, keys, values, sort, sortBy, reverse, shuffle, slice,
    find, clear, filter, transform, any, all, split, join, replace, trim, upper, lower, startsWith, endsWith, PI,
    pow, exp, log, tan, asin, acos, atan, sign;

int sum(int struct, int ref, int map, int vec2, int vec3, int function, int switch, int case, int default, int var,
    int do, int none, int event, int defer, int branch, int every, int race, int sync, int on, int atomic,
    int budget, int export, int as, int test, int mock, int assert, int owner, int send, int deltaTime, int x,
    int y, int z, int dot, int cross, int length, int distance, int normalize, int lerp, int get, int contains,
    int remove, int keys, int values, int sort, int sortBy, int reverse, int shuffle, int slice, int find,
    int clear, int filter, int transform, int any, int all, int split, int join, int replace, int trim, int upper,
    int lower, int startsWith, int endsWith, int PI, int pow, int exp, int log, int tan, int asin, int acos,
    int atan, int sign) {
  return struct + ref + map + vec2 + vec3 + function + switch + case + default + var + do + none + event + defer +
    branch + every + race + sync + on + atomic + budget + export + as + test + mock + assert + owner + send +
    deltaTime + x + y + z + dot + cross + length + distance + normalize + lerp + get + contains + remove + keys +
    values + sort + sortBy + reverse + shuffle + slice + find + clear + filter + transform + any + all + split +
    join + replace + trim + upper + lower + startsWith + endsWith + PI + pow + exp + log + tan + asin + acos +
    atan + sign;
}

void showGlobals() {
  print(sum(struct, ref, map, vec2, vec3, function, switch, case, default, var, do, none, event, defer, branch, every,
    race, sync, on, atomic, budget, export, as, test, mock, assert, owner, send, deltaTime, x, y, z, dot, cross,
    length, distance, normalize, lerp, get, contains, remove, keys, values, sort, sortBy, reverse, shuffle, slice,
    find, clear, filter, transform, any, all, split, join, replace, trim, upper, lower, startsWith, endsWith, PI,
    pow, exp, log, tan, asin, acos, atan, sign));
}

// Each word begins a statement.
program globals trigger_on_init { // set budget: 0
  struct = 1; ref = 2; map = 3; vec2 = 4; vec3 = 5; function = 6; switch = 7; case = 8; default = 9; var = 10;
  do = 11; none = 12; event = 13; defer = 14; branch = 15; every = 16; race = 17; sync = 18; on = 19; atomic = 20;
  budget = 21; export = 22; as = 23; test = 24; mock = 25; assert = 26; owner = 27; send = 28; deltaTime = 29;
  x = 30; y = 31; z = 32; dot = 33; cross = 34; length = 35; distance = 36; normalize = 37; lerp = 38; get = 39;
  contains = 40; remove = 41; keys = 42; values = 43; sort = 44; sortBy = 45; reverse = 46; shuffle = 47;
  slice = 48; find = 49; clear = 50; filter = 51; transform = 52; any = 53; all = 54; split = 55; join = 56;
  replace = 57; trim = 58; upper = 59; lower = 60; startsWith = 61; endsWith = 62; PI = 63; pow = 64; exp = 65;
  log = 66; tan = 67; asin = 68; acos = 69; atan = 70; sign = 71;
  showGlobals(); // expect: 2556
  struct++; ref++; map++; vec2++; vec3++; function++; switch++; case++; default++; var++; do++; none++; event++;
  defer++; branch++; every++; race++; sync++; on++; atomic++; budget++; export++; as++; test++; mock++; assert++;
  owner++; send++; deltaTime++; x++; y++; z++; dot++; cross++; length++; distance++; normalize++; lerp++; get++;
  contains++; remove++; keys++; values++; sort++; sortBy++; reverse++; shuffle++; slice++; find++; clear++;
  filter++; transform++; any++; all++; split++; join++; replace++; trim++; upper++; lower++; startsWith++;
  endsWith++; PI++; pow++; exp++; log++; tan++; asin++; acos++; atan++; sign++;
  showGlobals(); // expect: 2627
  struct -= 2; ref -= 2; map -= 2; vec2 -= 2; vec3 -= 2; function -= 2; switch -= 2; case -= 2; default -= 2;
  var -= 2; do -= 2; none -= 2; event -= 2; defer -= 2; branch -= 2; every -= 2; race -= 2; sync -= 2; on -= 2;
  atomic -= 2; budget -= 2; export -= 2; as -= 2; test -= 2; mock -= 2; assert -= 2; owner -= 2; send -= 2;
  deltaTime -= 2; x -= 2; y -= 2; z -= 2; dot -= 2; cross -= 2; length -= 2; distance -= 2; normalize -= 2;
  lerp -= 2; get -= 2; contains -= 2; remove -= 2; keys -= 2; values -= 2; sort -= 2; sortBy -= 2; reverse -= 2;
  shuffle -= 2; slice -= 2; find -= 2; clear -= 2; filter -= 2; transform -= 2; any -= 2; all -= 2; split -= 2;
  join -= 2; replace -= 2; trim -= 2; upper -= 2; lower -= 2; startsWith -= 2; endsWith -= 2; PI -= 2; pow -= 2;
  exp -= 2; log -= 2; tan -= 2; asin -= 2; acos -= 2; atan -= 2; sign -= 2;
  showGlobals(); // expect: 2485
}

program lists trigger_on_init {
  int[] struct, ref, map, vec2, vec3, function, switch, case, default, var, do, none, event, defer, branch, every, // expect warning: gets the value of 'sign' too
    race, sync, on, atomic, budget, export, as, test, mock, assert, owner, send, deltaTime, x, y, z, dot, cross,
    length, distance, normalize, lerp, get, contains, remove, keys, values, sort, sortBy, reverse, shuffle, slice,
    find, clear, filter, transform, any, all, split, join, replace, trim, upper, lower, startsWith, endsWith, PI,
    pow, exp, log, tan, asin, acos, atan, sign = [0];
  struct [0] = 1; ref [0] = 2; map [0] = 3; vec2 [0] = 4; vec3 [0] = 5; function [0] = 6; switch [0] = 7;
  case [0] = 8; default [0] = 9; var [0] = 10; do [0] = 11; none [0] = 12; event [0] = 13; defer [0] = 14;
  branch [0] = 15; every [0] = 16; race [0] = 17; sync [0] = 18; on [0] = 19; atomic [0] = 20; budget [0] = 21;
  export [0] = 22; as [0] = 23; test [0] = 24; mock [0] = 25; assert [0] = 26; owner [0] = 27; send [0] = 28;
  deltaTime [0] = 29; x [0] = 30; y [0] = 31; z [0] = 32; dot [0] = 33; cross [0] = 34; length [0] = 35;
  distance [0] = 36; normalize [0] = 37; lerp [0] = 38; get [0] = 39; contains [0] = 40; remove [0] = 41;
  keys [0] = 42; values [0] = 43; sort [0] = 44; sortBy [0] = 45; reverse [0] = 46; shuffle [0] = 47;
  slice [0] = 48; find [0] = 49; clear [0] = 50; filter [0] = 51; transform [0] = 52; any [0] = 53; all [0] = 54;
  split [0] = 55; join [0] = 56; replace [0] = 57; trim [0] = 58; upper [0] = 59; lower [0] = 60;
  startsWith [0] = 61; endsWith [0] = 62; PI [0] = 63; pow [0] = 64; exp [0] = 65; log [0] = 66; tan [0] = 67;
  asin [0] = 68; acos [0] = 69; atan [0] = 70; sign [0] = 71;
  int total;
  for (int item : struct + ref + map + vec2 + vec3 + function + switch + case + default + var + do + none + event + defer +
    branch + every + race + sync + on + atomic + budget + export + as + test + mock + assert + owner + send +
    deltaTime + x + y + z + dot + cross + length + distance + normalize + lerp + get + contains + remove + keys +
    values + sort + sortBy + reverse + shuffle + slice + find + clear + filter + transform + any + all + split +
    join + replace + trim + upper + lower + startsWith + endsWith + PI + pow + exp + log + tan + asin + acos +
    atan + sign) total += item;
  print(total); // expect: 2556
}
