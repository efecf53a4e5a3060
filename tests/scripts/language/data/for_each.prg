enum Mood { calm, cool = 0, angry }

program p trigger_on_init { // set budget: 0
  map<string, int> bag = {"rope": 2, "lamp": 1};
  string seen;
  for (string name, float count : bag) {
    remove(bag, "lamp");
    seen += $"{name}{count / 2} ";
  }
  for (var name : bag) seen += name;
  for (int i, string word : ["a", "b"]) seen += $" {i}{word}";
  print(seen);                                           // expect: rope1 lamp0.5 rope 0a 1b
  print(values(Mood));                                   // expect: [calm, angry]
}
