// The shop. A mod can add to what it sells.

import "scenes.prg";

export struct Ware { string name; int price; string about; int stock = 1; }

const Ware[] OWN_WARES = [
  Ware("Potion", 4, "F gives back three hearts", stock: 9),
  Ware("Quick wand", 10, "fires faster"),
  Ware("Iron heart", 12, "two more hearts")
];
map<string, Ware> offers;
map<string, int> sold;

/// Adds a ware, or changes the one of that name. Gives false if the shelf is full.
export bool offer(Ware ware) {
  atomic {
    if (length(offers) >= 10 && !contains(offers, ware.name)) return false;
    offers[ware.name] = ware;
  }
  return true;
}

export void withdraw(string name) { remove(offers, name); }

/// Gives what the shopkeeper says to it.
string buy(Ware ware) {
  atomic {
    if (gold < ware.price) return $"You are {ware.price - gold} gold short. Pots hold coins, and so do guards.";
    gold -= ware.price;
    sold[ware.name]++;
    bag[ware.name]++;
  }
  emit("bought", ware.name);
  return $"One {lower(ware.name)}. Anything else?";
}

void shop() {
  string words = "No ember, no customers. So for you, my best prices.";
  int picked = 0;
  while (true) {
    Ware[] shelf = filter(OWN_WARES + values(offers), (ware) => get(sold, ware.name, 0) < ware.stock);
    string[] lines = shelf.transform((ware) => $"{ware.name:<13.13}{ware.price:3} gold  {ware.about:.29}");
    picked = ask("Tobb", words, lines + ["Goodbye."], min(picked, length(shelf)));
    if (picked == length(shelf)) return;
    words = buy(shelf[picked]);
  }
}

program ironHeart(string ware) trigger_on("bought") {
  if (ware != "Iron heart") return;
  mostHearts += 2;
  heal(2);
}
