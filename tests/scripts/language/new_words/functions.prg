// Words that release 0.1.0 did not know as syntax or as built in, as functions.
// None of them may ever be reserved.

int total;

int struct(int n) { return total += n * 1; }
int ref(int n) { return total += n * 2; }
int map(int n) { return total += n * 3; }
int vec2(int n) { return total += n * 4; }
int vec3(int n) { return total += n * 5; }
int function(int n) { return total += n * 6; }
int switch(int n) { return total += n * 7; }
int case(int n) { return total += n * 8; }
int default(int n) { return total += n * 9; }
int var(int n) { return total += n * 10; }
int do(int n) { return total += n * 11; }
int none(int n) { return total += n * 12; }
int event(int n) { return total += n * 13; }
int defer(int n) { return total += n * 14; }
int branch(int n) { return total += n * 15; }
int every(int n) { return total += n * 16; }
int race(int n) { return total += n * 17; }
int sync(int n) { return total += n * 18; }
int on(int n) { return total += n * 19; }
int atomic(int n) { return total += n * 20; }
int budget(int n) { return total += n * 21; }
int export(int n) { return total += n * 22; }
int as(int n) { return total += n * 23; }
int test(int n) { return total += n * 24; }
int mock(int n) { return total += n * 25; }
int assert(int n) { return total += n * 26; }
int owner(int n) { return total += n * 27; }
int send(int n) { return total += n * 28; }
int deltaTime(int n) { return total += n * 29; }
int x(int n) { return total += n * 30; }
int y(int n) { return total += n * 31; }
int z(int n) { return total += n * 32; }
int dot(int n) { return total += n * 33; }
int cross(int n) { return total += n * 34; }
int length(int n) { return total += n * 35; }
int distance(int n) { return total += n * 36; }
int normalize(int n) { return total += n * 37; }
int lerp(int n) { return total += n * 38; }
int get(int n) { return total += n * 39; }
int contains(int n) { return total += n * 40; }
int remove(int n) { return total += n * 41; }
int keys(int n) { return total += n * 42; }
int values(int n) { return total += n * 43; }
int sort(int n) { return total += n * 44; }
int sortBy(int n) { return total += n * 45; }
int reverse(int n) { return total += n * 46; }
int shuffle(int n) { return total += n * 47; }
int slice(int n) { return total += n * 48; }
int find(int n) { return total += n * 49; }
int clear(int n) { return total += n * 50; }
int filter(int n) { return total += n * 51; }
int transform(int n) { return total += n * 52; }
int any(int n) { return total += n * 53; }
int all(int n) { return total += n * 54; }
int split(int n) { return total += n * 55; }
int join(int n) { return total += n * 56; }
int replace(int n) { return total += n * 57; }
int trim(int n) { return total += n * 58; }
int upper(int n) { return total += n * 59; }
int lower(int n) { return total += n * 60; }
int startsWith(int n) { return total += n * 61; }
int endsWith(int n) { return total += n * 62; }
int PI(int n) { return total += n * 63; }
int pow(int n) { return total += n * 64; }
int exp(int n) { return total += n * 65; }
int log(int n) { return total += n * 66; }
int tan(int n) { return total += n * 67; }
int asin(int n) { return total += n * 68; }
int acos(int n) { return total += n * 69; }
int atan(int n) { return total += n * 70; }
int sign(int n) { return total += n * 71; }

program calls trigger_on_init { // set budget: 0
  struct (1); ref (1); map (1); vec2 (1); vec3 (1); function (1); switch (1); case (1); default (1); var (1);
  do (1); none (1); event (1); defer (1); branch (1); every (1); race (1); sync (1); on (1); atomic (1);
  budget (1); export (1); as (1); test (1); mock (1); assert (1); owner (1); send (1); deltaTime (1); x (1); y (1);
  z (1); dot (1); cross (1); length (1); distance (1); normalize (1); lerp (1); get (1); contains (1); remove (1);
  keys (1); values (1); sort (1); sortBy (1); reverse (1); shuffle (1); slice (1); find (1); clear (1); filter (1);
  transform (1); any (1); all (1); split (1); join (1); replace (1); trim (1); upper (1); lower (1);
  startsWith (1); endsWith (1); PI (1); pow (1); exp (1); log (1); tan (1); asin (1); acos (1); atan (1); sign (1);
  print(total); // expect: 2556
  total = 1;
  print(struct(0) + ref(0) + map(0) + vec2(0) + vec3(0) + function(0) + switch(0) + case(0) + default(0) + var(0) +
    do(0) + none(0) + event(0) + defer(0) + branch(0) + every(0) + race(0) + sync(0) + on(0) + atomic(0) +
    budget(0) + export(0) + as(0) + test(0) + mock(0) + assert(0) + owner(0) + send(0) + deltaTime(0) + x(0) +
    y(0) + z(0) + dot(0) + cross(0) + length(0) + distance(0) + normalize(0) + lerp(0) + get(0) + contains(0) +
    remove(0) + keys(0) + values(0) + sort(0) + sortBy(0) + reverse(0) + shuffle(0) + slice(0) + find(0) +
    clear(0) + filter(0) + transform(0) + any(0) + all(0) + split(0) + join(0) + replace(0) + trim(0) + upper(0) +
    lower(0) + startsWith(0) + endsWith(0) + PI(0) + pow(0) + exp(0) + log(0) + tan(0) + asin(0) + acos(0) +
    atan(0) + sign(0)); // expect: 71
}
