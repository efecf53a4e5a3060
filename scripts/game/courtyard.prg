// The first room: the theft, the keeper and her quest, and the shop.

import "props.prg";
import "shop.prg";

const string[] COURTYARD = [
  "########################",
  "########################",
  "#t o o    t  t     o  t#",
  "#         ....    S   o#",
  "#  K      ..E.         #",
  "#         ....         #",
  "#          ..     ######",
  "#     ............G...X#",
  "#     ............G...X#",
  "#          ..     ######",
  "#   ##     ..          #",
  "#   ##     ..      o   #",
  "#o         P.          #",
  "#t o                o t#",
  "########################"
];

void buildCourtyard() {
  var spots = build(COURTYARD, "grass", vec3(0.42, 0.46, 0.66));
  place(Look("altar"), Body(spots["E"][0] - vec2(0.5, 0)));
  placePerson("keeper", spots["K"][0], talkToMaren);
  placePerson("merchant", spots["S"][0], shop);
  if (knows("cat returned")) place(Look("cat"), Body(spots["K"][0] + vec2(1, 0.3)));
  // Whoever comes back from the barracks finds the gate open.
  if (hero.at.x < 18) spawn plate(spots["G"]) for place(Look("plate", glow: 1.5, layer: Layer.ground), Body(spots["P"][0]));
  placeExit(spots["X"], "Barracks", vec2(2.6, 8));
  if (!knows("theft")) spawn opening() for stage;
}

program opening budget(1000) {
  learn("theft");
  cutscene(theft);
  remark(hero.at, "WASD: walk   Space: fire", GREY);
}

void theft(entity set) {
  vec2 altar = vec2(12, 4);
  entity ember = create(set, Look("ember", tint: vec3(1, 0.8, 0.5), glow: 12, layer: Layer.effects), Body(altar));
  entity title = label(set, "EMBERKEEP", vec2(12, 10.6), GOLD, scale: 5);
  caption(set, "For three hundred winters, the ember has kept the keep warm.");
  destroy(title);
  entity thief = create(set, Look("warden", glow: 2), Body(vec2(20, 4.6)));
  defer setShake(vec2());
  sync {
    walkTo(thief, altar + vec2(1.3, 0.3), 3);
    caption(set, "Warden: Three hundred winters on guard, and always cold.", vec3(1, 0.5, 0.6));
  }
  branch every (16) ember.at = lerp(ember.at, thief.at - vec2(0, 1), 0.15);
  race {
    every (40) setShake(heading(random(0, 2 * PI)) * 0.08);
    caption(set, "Warden: Tonight it is mine.", vec3(1, 0.5, 0.6));
  }
  setShake(vec2());
  sync {
    walkTo(thief, vec2(22, 5), 4);
    walkTo(hero, vec2(8.5, 7.5), 2);
    caption(set, "Maren: Apprentice! Come and speak with me.", GOLD);
  }
}

const Line[] MAREN = [
  Line("I have found Cinder.", "Oh, you wicked, darling beast! Take my purse, child, and my blessing.",
       when: () => owns("Cinder"), learns: "cat returned", then: returnCat),
  Line("Who is the Warden?", "He has guarded the vault since before my grandmother. Nobody thought to bring him a blanket.",
       learns: "warden's story", replies: [
    Line("Then I pity him.", "Keep your pity, and keep moving. His fire fills the room, but there is always a way through.",
         learns: "pity"),
    Line("Then he is a thief.", "So he is. Slow him with Q, and dash through what you cannot walk round.")
  ]),
  Line("How do I reach him?", "The plate to the south opens the gate, but not for long. Beyond it, pull both levers.",
       learns: "the way"),
  Line("You look worried.", "My cat Cinder ran into the barracks when the light went. Would you look for her?",
       when: () => !knows("quest") && !knows("cat found"), replies: [
    Line("I will bring her back.", "Bless you. She likes to sit wherever it is most dangerous.", learns: "quest"),
    Line("I have no time for cats.", "No. I suppose that nobody has, tonight.", then: () => { learn("refused"); })
  ]),
  Line("Goodbye.")
];

void talkToMaren() {
  string greeting = "The ember is gone, and by dawn the wells will freeze. You must fetch it back.";
  if (knows("met Maren")) greeting = "Back again, child?";
  if (knows("refused")) greeting = "Have you found time for an old woman yet?";
  if (knows("quest")) greeting = "Any sign of my Cinder?";
  if (knows("cat returned")) greeting = "We will wait up for you, Cinder and I.";
  learn("met Maren");
  converse("Maren", greeting, MAREN);
}

void returnCat() {
  remove(bag, "Cinder");
  gold += 12;
  mostHearts++;
  heal(mostHearts);
  place(Look("cat"), Body(vec2(4.5, 4.8)));
}
