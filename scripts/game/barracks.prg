// The second room: guards, traps, two levers and a cat.

import "props.prg";

const string[] BARRACKS = [
  "########################",
  "########################",
  "#t o   #   t   #t    A #",
  "#      #       #       #",
  "#  ##      ##     ##  <#",
  "#  ##      ##     ##   #",
  "#      #       #    ####",
  "#W=====#=======#====G.X#",
  "#W==================G.X#",
  "#      #       #    ####",
  "####  ####  #######   o#",
  "#t    #     ^^^^  #    #",
  "#B    #    o^^^^ c#   <#",
  "#   o       ^^^^ t#  ot#",
  "########################"
];

void buildBarracks() {
  var spots = build(BARRACKS, "stone", vec3(0.46, 0.45, 0.6));
  placeLever(spots["A"][0], "north lever");
  placeLever(spots["B"][0], "south lever");
  spawn vaultGate(spots["G"]) for stage;
  for (vec2 at : spots["<"]) placeTurret(at, vec2(-1, 0));
  placeExit(spots["W"], "Courtyard", vec2(20.6, 8));
  placeExit(spots["X"], "Vault", vec2(2.6, 8));
  if (!knows("cat found")) spawn cat() for place(Look("cat", glow: 2), Body(spots["c"][0], kind: "usable"));
  if (knows("north lever") && knows("south lever")) return;
  placeGuard([vec2(9.5, 3), vec2(14, 3), vec2(14, 7), vec2(9.5, 7)]);
  placeGuard([vec2(14, 8.5), vec2(9, 8.5)]);
  placeGuard([vec2(17, 3), vec2(17, 8.5)]);
  placeGuard([vec2(21.5, 3.5), vec2(21.5, 5.5), vec2(17, 6.5)]);
  placeGuard([vec2(9, 12), vec2(4, 13.4)]);
}

program vaultGate(vec2[] gate) {
  setGate(gate, open: knows("north lever") && knows("south lever"));
  while (!knows("north lever") || !knows("south lever")) sleep(100);
  setGate(gate, open: true);
  remark(gate[0], "The vault is open", GOLD);
}

program cat {
  defer destroy(owner());
  branch every (3500) remark(owner().at, "Mrrow?", GREY);
  wait("used");
  atomic {
    learn("cat found");
    bag["Cinder"] = 1;
  }
  remark(hero.at, "Cinder climbs into your hood", GOLD);
}
