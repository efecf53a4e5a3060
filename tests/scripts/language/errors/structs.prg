struct Node { int value; Node next; }                    // expect error: would hold itself without end; use a list
struct Twice { int a; float a; }                         // expect error: 'a' is in this struct twice
struct Clock { float start = time(); }                   // expect error: a field's first value must be a constant
struct entity { float x; }                               // expect error: 'entity' is a built-in type
struct Item { string name; int price; }
map<float, int> byWeight;                                // expect error: a float cannot be a key
const Item fixed = Item("a");

program p trigger_on_init {
  Item item = Item("rope", 1, 2);                        // expect error: 'Item' takes 2 values, not 3
  item = Item(nmae: "x");                                // expect error: 'Item' has no field 'nmae'; did you mean 'name'?
  item = Item("a", name: "b");                           // expect error: 'name' has been given already
  item = Item(name: "b", 1);                             // expect error: it needs a name too
  item.price = "many";                                   // expect error: 'price' holds an int, but this is a string
  print(item.Price);                                     // expect error: did you mean 'price'?
  print(item.price());                                   // expect error: leave out the '()'
  fixed.price = 1;                                       // expect error: 'fixed' is a constant
  item = none;                                           // expect error: only an entity, a task or a function can be none
  item = {"name": "x"};                                  // expect error: is written 'Item(...)'
  Item[] items = [item];
  sort(items);                                           // expect error: has no order of its own
  print(vec3(1, 2));                                     // expect error: has 3 parts, not 2
}
