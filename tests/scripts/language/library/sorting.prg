struct Item { string name; int price; }
Item[] stock = [Item("c", 2), Item("a", 2), Item("b", 1)];

program p trigger_on_init { // set budget: 0
  sortBy(stock, (Item item) => item.price);
  print(transform(stock, (item) => item.name));          // expect: [b, c, a]
  string[][] shelves = [["é", "b", "B"]];
  shelves[0].sort();
  print(shelves);                                        // expect: [[B, b, é]]
  sortBy(shelves[0], (s) => s == "B");
  reverse(shelves[0]);
  print(shelves);                                        // expect: [[B, é, b]]
  int[] numbers = [1, 2, 3, 4];
  shuffle(numbers);
  sort(numbers);
  print(numbers);                                        // expect: [1, 2, 3, 4]
}
