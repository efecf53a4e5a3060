struct Item { string name; }
enum class Mood { calm }                       // expect error: leave 'class' out
int twice(int x) => x * 2;                     // expect error: a body in braces
void give(out int x) { }                       // expect error: there is no 'out'
void show(const Item& item) { }                // expect error: leave it out

program p trigger_on_init {
  int[] list = [1];
  map<string, int> prices;
  foreach (var x in list) { }                  // expect error: 'for (int x : list)'
  for (auto& x : list) { }                     // expect error: 'for (int x : list)'
  print(#list);                                // expect error: 'length(list)'
  std::vector<int> more;                       // expect error: there is no 'std::'
  try { } catch (e) { }                        // expect error: there are no exceptions
  print(f"{list}");                            // expect error: begins with '$'
  print("a" in prices);                        // expect error: 'contains(list, item)'
  print($"{1.5:0.00}");                        // expect error: '.2f'
  print(vec2.zero);                            // expect error: write its parts
  print(Item(name = "a"));                     // expect error: 'name: "a"'
  prices.Add("b", 1);                          // expect error: 'prices[key] = value'
  print("%d" % 1);                             // expect error: $"{count} coins"
  print(list.back());                          // expect error: the last item is
}
