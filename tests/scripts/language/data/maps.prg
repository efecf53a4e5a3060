map<string, int> prices = {"rope": 5, "lamp": 7};

program p trigger_on_init { // set budget: 0
  prices["axe"] += 2;
  prices["rope"]++;
  print(prices);                                         // expect: {rope: 6, lamp: 7, axe: 2}
  print($"{remove(prices, "rope")} {remove(prices, "rope")}"); // expect: true false
  prices["rope"] = 1;
  print($"{keys(prices)} {values(prices)} {length(prices)}"); // expect: [lamp, axe, rope] [7, 2, 1] 3
  print($"{get(prices, "gem", -1)} {contains(prices, "axe")}"); // expect: -1 true
  var copy = prices;
  clear(prices);
  print($"{prices == {}} {copy["axe"]}");                // expect: true 2
  print(copy["gem"]);                                    // expect fault: gem
}
