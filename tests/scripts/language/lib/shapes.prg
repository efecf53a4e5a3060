import "numbers.prg";

extern void neverBound();
enum Shape { circle, square }
const int SIDES = TWO * TWO;

program shapes trigger_on_init { print("shapes starts"); }
