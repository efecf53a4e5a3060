import "lib/shapes.prg";
import "lib/../lib/numbers.prg";

const int OWN = SIDES + 1;

program p trigger_on_init {
  // expect: shapes starts
  print($"{Shape.square} {OWN} {square(3)}"); // expect: square 5 9
  print(share(1, 0));                    // expect fault: division by zero
}
