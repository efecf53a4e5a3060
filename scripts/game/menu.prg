// The pause menu. It is a module of its own, so it runs while the world stands still.

import "widgets.prg";

const Layer LAYER = Layer.menu;

event act(Key key);

/// A paused script hears its events when it goes on. So the world gets its keys from here, and none while it is paused.
program menu budget(2000) trigger_on_init {
  while (true) {
    on ("press", Key key) {
      if (key == Key.menu) break;
      emit("act", key);
    }
    switch (pause()) {
      case "Save": request(Request.save);
      case "Load": request(Request.load);
      case "New game": request(Request.restart);
      case "Quit": request(Request.quit);
    }
  }
}

string pause() {
  freezeOthers(true);
  defer freezeOthers(false);
  entity veil = panel(MIDDLE, vec2(24, 15), opacity: 0.8);
  defer destroy(veil);
  entity title = label(veil, "Paused", vec2(12, 3.4), GOLD, scale: 3);
  branch every (30) title.opacity = 0.8 + sin(time() * 4) * 0.2;
  label(veil, $"WASD   walk\nSpace  fire\nShift  dash\nQ      slow a foe\nE      talk, use\nF      drink a potion\n"
      + $"F5 F9  save, load\nR      turn back time", vec2(12.5, 5.5), GREY, width: 10);

  const string[] options = ["Go on", "Save", "Load", "New game", "Quit"];
  race {
    return options[choose(options, vec2(5.5, 5.5), "press")];
    on ("press", Key key) if (key == Key.menu) return "Go on";
  }
}
