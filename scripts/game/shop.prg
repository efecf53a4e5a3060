// The shop. A mod can add to what it sells.

import "scenes.prg";

export struct Ware { string name; int price; string about; int stock = 1; }

Ware[] wares = [
  Ware("Potion", 4, "F gives back three hearts", stock: 9),
  Ware("Quick wand", 10, "fires faster"),
  Ware("Iron heart", 12, "two more hearts")
];

export void offer(Ware ware) { push(wares, ware); }

export void withdraw(string name) {
  atomic { wares = wares.filter((ware) => ware.name != name); }
}

/// Gives what the shopkeeper says to it.
string buy(string name) {
  atomic {
    int at = wares.transform((ware) => ware.name).find(name);
    if (at < 0 || wares[at].stock == 0) return "That is gone, I fear.";
    if (gold < wares[at].price) return $"You are {wares[at].price - gold} gold short. Pots hold coins, and so do guards.";
    gold -= wares[at].price;
    wares[at].stock--;
    bag[name]++;
  }
  emit("bought", name);
  return $"One {lower(name)}. Anything else?";
}

void shop() {
  string words = "No ember, no customers. So for you, my best prices.";
  int picked = 0;
  while (true) {
    Ware[] shelf = wares.filter((ware) => ware.stock > 0);
    string[] lines = shelf.transform((ware) => $"{ware.name:<13}{ware.price:3} gold  {ware.about}");
    picked = ask("Tobb", words, lines + ["Goodbye."], min(picked, length(shelf)));
    if (picked == length(shelf)) return;
    words = buy(shelf[picked].name);
  }
}

program ironHeart(string ware) trigger_on("bought") {
  if (ware != "Iron heart") return;
  mostHearts += 2;
  heal(2);
}
