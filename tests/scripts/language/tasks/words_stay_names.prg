enum defer { now, later }
enum export { yes }
enum event { bell }
export flag = export.yes;
int branch = 1;

void on(int x) { print(x); }
void every(int x) { print(x); }
event ring() { return event.bell; }

program budget trigger_on_init {
  defer race = defer.later;
  int sync = 2, as = 3;
  int atomic = sync + as + branch;
  branch++;
  on(atomic); // expect: 6
  every(branch); // expect: 2
  print($"{race} {flag} {ring()}"); // expect: later yes bell
  defer { print("still works"); } // expect: still works
}
