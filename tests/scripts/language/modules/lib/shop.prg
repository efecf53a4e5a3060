export struct Item { string name; int price = 3; Kind kind; }
enum Kind { tool, food }
export const int LIMIT = 2;
export event sold(Item item);
int secret() { return 1; }
export int sell(Item item) { return item.price + secret(); }
