enum Mood { calm }

program p trigger_on_init {
  map<string, int> prices = {1: 2}; // expect error: a key of this map is a string, but this is an int
  prices[1.5] = 2; // expect error: to use its text as the key, write '(string)1.5'
  prices[true] = 3; // expect error: but this is a bool
  prices[Mood.calm]++; // expect error: but this is a Mood
  for (int i = 0; i < length(prices); i++) print(prices[i]); // expect error: write 'for (string key, int value : ...)'
  print(get(prices, 1 + 1, 0)); // expect error: write '(string)(1 + 1)'
  print(contains(prices, 1)); // expect error: a key of this map is a string
  remove(prices, 1); // expect error: a key of this map is a string
  prices[(string)1] = prices["level" + 1];
}
