// A mod: slimes in the barracks, and their jelly in the shop. Delete this file while you play, and both are gone.

import "../engine.prg";
import "../world.prg" as world;

program jelly trigger_on_init {
  world.offer(world.Ware("Slime jelly", 8, "a heart back every 12 s"));
  defer world.withdraw("Slime jelly");
  every (12000) {
    if (world.owns("Slime jelly") && world.heal(1)) world.remark(world.heroAt(), "Squelch", vec3(0.5, 1, 0.5));
  }
}

program infest(string room) budget(1000) trigger_on("entered") {
  if (room != "Barracks") return;
  for (vec2 at : [vec2(5.5, 3), vec2(21, 12.5)]) atomic { spawn slime(1.3) for world.placeFoe("slime", at); }
}

/// Hops at the hero. A large one splits in two when it dies.
program slime(float size) budget(1000) {
  entity me = owner();
  defer destroy(me);
  branch world.sting(size / 2);
  branch while (true) {
    me.size = vec2(1.15, 0.85) * size;
    me.velocity = vec2();
    sleep(random(400, 800));
    if (distance(me.at, world.heroAt()) > 6 || !canSee(me.at, world.heroAt())) continue;
    me.size = vec2(0.85, 1.15) * size;
    me.velocity = normalize(world.heroAt() - me.at) * 4.5 / size;
    sleep(350);
  }
  world.endure(health: size > 1 ? 8 : 3, coins: 1);
  if (size < 1) return;
  for (int i = 0; i < 2; i++) atomic { spawn slime(0.8) for world.placeFoe("slime", me.at); }
}
