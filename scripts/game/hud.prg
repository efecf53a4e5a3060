// What is always on the screen: hearts, gold, the bag and the quest.

import "hero.prg";

program hud budget(2000) {
  entity bar = panel(vec2(12, 0.5), vec2(24, 1), opacity: 1);
  defer destroy(bar);
  entity purse = label(bar, "", vec2(5.2, 0.13), GOLD, width: 4);
  entity spell = label(bar, "", vec2(5.2, 0.55), FROST, width: 5);
  entity items = label(bar, "", vec2(12, 14.8));
  entity quest = label(bar, "", vec2(9, 0.33), GREY, width: 15);
  entity prompt = create(bar, Look(tint: GOLD, size: vec2(4, 1), layer: Layer.effects), Body());
  entity[] icons;
  every (50) {
    while (length(icons) < mostHearts) {
      vec2 at = vec2(0.55 + length(icons) * 0.56, 0.5);
      push(icons, create(bar, Look("heart", layer: Layer.screen), Body(at)));
    }
    for (int i, entity icon : icons) icon.opacity = i < hearts ? 1 : 0.2;
    purse.text = $"{gold} gold";
    spell.text = time() < spellReadyAt ? $"Slow in {ceil(spellReadyAt - time())}" : "Q: slow";
    items.text = keys(bag).filter(owns).transform((name) => bag[name] > 1 ? $"{name} x{bag[name]}" : name).join(", ");
    quest.text = $"{roomName}: {goal()}";
    entity near = busy == 0 ? withinReach() : none;
    prompt.text = near != none ? "E" : "";
    prompt.at = near.at - vec2(0, 0.9);
  }
}

string goal() {
  if (roomName == "Vault") return "win back the ember";
  if (!knows("met Maren") && roomName == "Courtyard") return "talk to Maren";
  if (owns("Cinder")) return "take Cinder to Maren";
  if (knows("quest") && !knows("cat found")) return "find Maren's cat";
  if (!knows("north lever") || !knows("south lever")) return "pull the barracks' two levers";
  return "win back the ember";
}
