/* Comments /* nest */, like this. */
const int THREE = 3;
int counter = twice(THREE);
const int BASE = 4;
int a, b = BASE + 1; // expect warning: 'a' gets the value of 'b' too
const int[] PRIMES = [2, 3, BASE + 1];
int twice(int n) { return n * 2; }
bool even(int n) { return n == 0 || odd(n - 1); }
bool odd(int n) { return n != 0 && even(n - 1); }
void nothing(void) {}

program globals trigger_on_init { // set budget: 0
  print([counter, a, b] + PRIMES);       // expect: [6, 5, 5, 2, 3, 5]
  print([counter++, ++counter, counter += 2, counter = counter * 2]); // expect: [6, 8, 10, 20]
  nothing();
  print(even(10));                       // expect: true
}

program zeros trigger_on_init {
  int i; bool flag; string text; float f; entity who; task job;
  print($"{i} {flag} [{text}] {f} {who} {job} {running(job)}"); // expect: 0 false [] 0 entity 0 task 0 false
  for (int turn = 0; turn < 2; turn++) {
    int fresh;
    print(fresh++);                      // expect: 0 expect: 0
  }
}

program scopes trigger_on_init {
  int a = 1;
  {
    string a = a + "!";
    print(a);                            // expect: 1!
  }
  { const int a = 7; print(a); }         // expect: 7
  { int a = 8; print(a); }               // expect: 8
  for (int a = 0; a < 3; a++) {}
  print(a);                              // expect: 1
  for (int b = 0; b < 3; b++) {}
  print(b);                              // expect: 5
}

// Functions, programs and variables have names of their own, and hide what is built in.
int min(int first, int second) { return first + second; }
program min trigger_on_init {
  int min = min(2, 3);
  int task = 1, entity = 1, spawn = 1, import = 1, enum = 1, latent = 1;
  print(min + (task) - entity + spawn + import + enum + latent); // expect: 9
}
