// What the whole game knows. A mod reaches it through the exports.

import "engine.prg";

/// The hero has come into a room, which is built.
export event entered(string room);
/// Sent to a thing that is struck.
export event hit(int damage);
/// Something can be heard up to `reach` tiles from `at`.
export event noise(vec2 at, float reach);
/// The hero has bought this.
export event bought(string ware);
/// Sent to a thing of the kind "usable" when the hero uses it.
event used;
/// A key has gone down while the game is not paused.
event act(Key key);
event travel(string room, vec2 door);

const Layer LAYER = Layer.screen;

entity hero;
/// The parent of all that is in the room.
entity stage;
string roomName;

int hearts = 5;
int mostHearts = 5;
int gold = 0;
int falls = 0;
map<string, int> bag;
/// What has been said and done.
map<string, bool> memory;
/// The cutscenes and conversations that are under way. The hero takes no orders during one.
int busy = 0;

bool knows(string fact) { return get(memory, fact, false); }
void learn(string fact) { memory[fact] = true; }

export string currentRoom() { return roomName; }
export vec2 heroAt() { return hero.at; }
export bool owns(string ware) { return get(bag, ware, 0) > 0; }

/// Gives whether the hero was hurt.
export bool heal(int amount) {
  atomic {
    if (hearts <= 0 || hearts == mostHearts) return false;
    hearts = min(hearts + amount, mostHearts);
  }
  return true;
}

/// A thing that lasts until the hero leaves the room.
export entity place(Look look, Body body) { return create(stage, look, body); }
