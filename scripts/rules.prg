// The rules that all spells share.
import "engine.prg";

/// The wizard's name, for telling the story.
string nameOf(int wizard) {
  return wizard == 0 ? "Blue" : "Red";
}

/// The other wizard.
int rivalOf(int wizard) {
  return 1 - wizard;
}

/// The event that is fired whenever the wizard is struck.
string blowOn(int wizard) {
  return $"blow on {wizard}";
}

/// Takes health from the wizard, whatever protects them. Gives how much was taken.
int wound(int wizard, int amount) {
  int taken = max(0, min(amount, getHealth(wizard)));
  setHealth(wizard, getHealth(wizard) - taken);
  return taken;
}

/// Deals a blow, which the wizard's wisdom softens. Gives how much health it took.
int strike(int wizard, int power) {
  int taken = wound(wizard, power - getWisdom(wizard));
  emit(blowOn(wizard));
  return taken;
}
