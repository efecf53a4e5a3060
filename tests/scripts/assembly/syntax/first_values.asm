.struct Card(int[] costs = (1, 2), map(int, string) names = (1: "one", 2: "two"),
             Spot at = (3, 4), Spot other, function(int, int) effect = twice)
.struct Spot(int x = 7, int y)
.function int twice(int n) iload n dup iadd ireturn .end_function

.program p .trigger_on_init
  struct_first Card cast_tostring Card print ; expect: Card(costs: [1, 2], names: {1: one, 2: two}, at: Spot(x: 3, y: 4), other: Spot(x: 7, y: 0), effect: twice)
.end_program
