// Runs the wizard duel. It casts a spell by firing the event of that name, so it needs to know no spell.
import "rules.prg";

const int TURN_MS = 1300;
const int MOST_ROUNDS = 4;

bool bothStand() {
  return getHealth(0) > 0 && getHealth(1) > 0;
}

/// The wizards take turns to draw from the spells. A round has each spell once.
program duel(string[] spells) {
  print($"{nameOf(0)} and {nameOf(1)} bow, and raise their staves.");
  sleep(TURN_MS);

  int caster = 0;
  for (int played = 0; played < MOST_ROUNDS; played++) {
    string[] deck = spells;
    while (length(deck) > 0 && bothStand()) {
      // The duel opens with the first spell of the list; after that, chance decides.
      bool opening = played == 0 && length(deck) == length(spells);
      int card = opening ? 0 : random(0, length(deck) - 1);
      emit(deck[card], caster);
      remove(deck, card);
      caster = rivalOf(caster);
      sleep(TURN_MS);
    }
  }

  if (getHealth(0) == getHealth(1)) {
    print("The duel is a draw.");
  } else {
    print($"{nameOf(getHealth(0) > getHealth(1) ? 0 : 1)} wins the duel.");
  }
}
