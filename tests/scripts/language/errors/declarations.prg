void twice() {}
void twice() {}                          // expect error: 'twice' is already defined, on line 1
extern int host(int n);
extern int host(int other);
extern int host(float n);                // expect error: line 3 declares this as 'extern int host(int n)'
enum A { one, one }                      // expect error: 'one' is in this enum twice
enum B { half = 0.5 }                    // expect error: a member's value must be a whole number
enum C { top = 2147483647, over }        // expect error: 'over' would come after the largest int
program door(int n) trigger_on_click("door") {} // expect error: this trigger has no values to fill parameters with
const int EMPTY;                         // expect error: the constant 'EMPTY' needs a value
int early = late;                        // expect error: 'late' has no value yet
int late = slow();                       // expect error: this must not sleep or wait; set 'late' in a program
int slow() { nap(); return 1; }
void nap() { sleep(1); }
void nobody;                             // expect error: only a function can be void
int[][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][] tooDeep; // expect error: lists go at most 31 deep
int[][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][] deepest;
int count = length([deepest]);           // expect error: lists go at most 31 deep
void same(int n, int n) {}               // expect error: there is already a variable 'n'

int partly(bool b) {
  if (b) return 1;
}                                        // expect error: 'partly' can get here without returning an int
int bare() { return; }                   // expect error: 'bare' must return an int
void silent() { return 1; }              // expect error: 'silent' is void, so it returns nothing

program p {
  int n;
  int n;                                 // expect error: leave out the type to change that one
  break;                                 // expect error: 'break' only works inside a loop
  continue;                              // expect error: 'continue' only works inside a loop
  return 1;                              // expect error: 'p' is a program, so it returns nothing
}
