struct Card { string name; function<int(int)> effect = (n) => n; }

int twice(int n) { return 2 * n; }
function<int(int)> adder(int amount) { return (n) => n + amount; }

program p trigger_on_init { // set budget: 0
  var f = twice;
  Card[] deck = [Card("plain"), Card("double", f), Card("more", adder(10))];
  print(transform(deck, (card) => card.effect(4)));      // expect: [4, 8, 14]
  print(adder(1)(2));                                    // expect: 3
  map<string, function<int(int)>> table = {"twice": twice};
  print(table["twice"](5));                              // expect: 10
  print([f == twice, f == adder(1), adder(1) == adder(1)]); // expect: [true, false, true]
}
