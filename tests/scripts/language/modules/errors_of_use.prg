import "lib/shop.prg" as s;

program p trigger_on_init {
  s.secret(); // expect error: the module 'shop' exports no function 'secret'
  s.sel(s.Item("rope")); // expect error: did you mean 'shop.sell'?
  sell(s.Item("rope")); // expect error: 'sell' comes from the module 'shop'
  s.LIMIT = 3; // expect error: is a constant
  emit("sold", 3); // expect error: the event's 'item' is a shop.Item
  int s = 1; // expect error: 's' is the name of an import
  print(s);
}
