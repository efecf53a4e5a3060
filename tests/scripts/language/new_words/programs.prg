// Words that release 0.1.0 did not know as syntax or as built in, as programs.
// None of them may ever be reserved.

int total;

program struct(int n) { total += n * 1; }
program ref(int n) { total += n * 2; }
program map(int n) { total += n * 3; }
program vec2(int n) { total += n * 4; }
program vec3(int n) { total += n * 5; }
program function(int n) { total += n * 6; }
program switch(int n) { total += n * 7; }
program case(int n) { total += n * 8; }
program default(int n) { total += n * 9; }
program var(int n) { total += n * 10; }
program do(int n) { total += n * 11; }
program none(int n) { total += n * 12; }
program event(int n) { total += n * 13; }
program defer(int n) { total += n * 14; }
program branch(int n) { total += n * 15; }
program every(int n) { total += n * 16; }
program race(int n) { total += n * 17; }
program sync(int n) { total += n * 18; }
program on(int n) { total += n * 19; }
program atomic(int n) { total += n * 20; }
program budget(int n) { total += n * 21; }
program export(int n) { total += n * 22; }
program as(int n) { total += n * 23; }
program test(int n) { total += n * 24; }
program mock(int n) { total += n * 25; }
program assert(int n) { total += n * 26; }
program owner(int n) { total += n * 27; }
program send(int n) { total += n * 28; }
program deltaTime(int n) { total += n * 29; }
program x(int n) { total += n * 30; }
program y(int n) { total += n * 31; }
program z(int n) { total += n * 32; }
program dot(int n) { total += n * 33; }
program cross(int n) { total += n * 34; }
program length(int n) { total += n * 35; }
program distance(int n) { total += n * 36; }
program normalize(int n) { total += n * 37; }
program lerp(int n) { total += n * 38; }
program get(int n) { total += n * 39; }
program contains(int n) { total += n * 40; }
program remove(int n) { total += n * 41; }
program keys(int n) { total += n * 42; }
program values(int n) { total += n * 43; }
program sort(int n) { total += n * 44; }
program sortBy(int n) { total += n * 45; }
program reverse(int n) { total += n * 46; }
program shuffle(int n) { total += n * 47; }
program slice(int n) { total += n * 48; }
program find(int n) { total += n * 49; }
program clear(int n) { total += n * 50; }
program filter(int n) { total += n * 51; }
program transform(int n) { total += n * 52; }
program any(int n) { total += n * 53; }
program all(int n) { total += n * 54; }
program split(int n) { total += n * 55; }
program join(int n) { total += n * 56; }
program replace(int n) { total += n * 57; }
program trim(int n) { total += n * 58; }
program upper(int n) { total += n * 59; }
program lower(int n) { total += n * 60; }
program startsWith(int n) { total += n * 61; }
program endsWith(int n) { total += n * 62; }
program PI(int n) { total += n * 63; }
program pow(int n) { total += n * 64; }
program exp(int n) { total += n * 65; }
program log(int n) { total += n * 66; }
program tan(int n) { total += n * 67; }
program asin(int n) { total += n * 68; }
program acos(int n) { total += n * 69; }
program atan(int n) { total += n * 70; }
program sign(int n) { total += n * 71; }

program spawner trigger_on_init { // set budget: 0
  spawn struct(1); spawn ref(1); spawn map(1); spawn vec2(1); spawn vec3(1); spawn function(1); spawn switch(1);
  spawn case(1); spawn default(1); spawn var(1); spawn do(1); spawn none(1); spawn event(1); spawn defer(1);
  spawn branch(1); spawn every(1); spawn race(1); spawn sync(1); spawn on(1); spawn atomic(1); spawn budget(1);
  spawn export(1); spawn as(1); spawn test(1); spawn mock(1); spawn assert(1); spawn owner(1); spawn send(1);
  spawn deltaTime(1); spawn x(1); spawn y(1); spawn z(1); spawn dot(1); spawn cross(1); spawn length(1);
  spawn distance(1); spawn normalize(1); spawn lerp(1); spawn get(1); spawn contains(1); spawn remove(1);
  spawn keys(1); spawn values(1); spawn sort(1); spawn sortBy(1); spawn reverse(1); spawn shuffle(1);
  spawn slice(1); spawn find(1); spawn clear(1); spawn filter(1); spawn transform(1); spawn any(1); spawn all(1);
  spawn split(1); spawn join(1); spawn replace(1); spawn trim(1); spawn upper(1); spawn lower(1);
  spawn startsWith(1); spawn endsWith(1); spawn PI(1); spawn pow(1); spawn exp(1); spawn log(1); spawn tan(1);
  spawn asin(1); spawn acos(1); spawn atan(1); spawn sign(1);
  sleep(100);
  print(total); // expect: 2556
}
