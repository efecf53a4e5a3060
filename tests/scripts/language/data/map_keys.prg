enum Mood { calm, angry }
struct Cell { int x; int y; }
struct Room { string name = "cave"; int[] loot; }

program p trigger_on_init { // set budget: 0
  map<Cell, Room> rooms;
  push(rooms[Cell(1, 2)].loot, 5);
  rooms[Cell(1, 2)].loot[0] *= 2;
  print(rooms);                                          // expect: {Cell(x: 1, y: 2): Room(name: cave, loot: [10])}
  map<Mood, map<bool, vec2>> nested;
  nested[Mood.angry][true].y = 3;
  print(nested);                                         // expect: {angry: {true: (0, 3)}}
  print({1: 2, 3: 0.5});                                 // expect: {1: 2, 3: 0.5}
}
