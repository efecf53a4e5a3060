const int base = 5;
struct Item { string name; int price = base * 2; float weight = 1; }
struct Chest { Item best = Item("gem"); Item[] rest = [Item(price: 1)]; vec2 at = vec2(1, -2); }
struct Empty { }
Chest stored;
int told(int n) { print(n); return n; }

program p trigger_on_init { // set budget: 0
  Item plain;
  print(plain);                                          // expect: Item(name: , price: 10, weight: 1)
  print(Item("rope", 25));                               // expect: Item(name: rope, price: 25, weight: 1)
  print(Item("lamp", weight: 2.5));                      // expect: Item(name: lamp, price: 10, weight: 2.5)
  print(stored.best.name + stored.rest[0].price);        // expect: gem1
  print(Chest().at);                                     // expect: (1, -2)
  print(Empty());                                        // expect: Empty()
  print(Item(weight: told(1), price: told(2)));          // expect: 1
  // expect: 2
  // expect: Item(name: , price: 2, weight: 1)
}
