enum Mood { calm, wary, angry }
const string rope = "ro" + "pe";

int worth(Mood mood) {
  switch (mood) {
    case Mood.calm: return 1;
    case Mood.wary:
    case Mood.angry: return 2;
  }
}

string kind(string name) {
  switch (name) {
    case rope, "chain": return "long";
    default: return "junk";
    case "a", "b", "c", "z": return "letter";
  }
}

program p trigger_on_init { // set budget: 0
  print([worth(Mood.calm), worth(Mood.wary), worth((Mood)9)]); // expect: [1, 2, 0]
  print(transform(["rope", "z", "", "chain", "b"], kind)); // expect: [long, letter, junk, long, letter]
  string seen;
  for (int i = -2; i < 9; i++) {
    switch (i) {
      case -2, 7: seen += "x";
      case 0: continue;
      case 1, 2, 3:
        if (i == 2) break;
        seen += i;
      case 2 * 4: seen += "!";
    }
    seen += ".";
  }
  print(seen);                                           // expect: x..1..3....x.!.
}
