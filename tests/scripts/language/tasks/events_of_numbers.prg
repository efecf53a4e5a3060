// Ints, bools and enums fill each other as numbers, and a bool is never anything but true or false.

enum Mood { calm, angry }
enum Door { shut, open }

program started(bool[][] flags) trigger_on("lists") {
  print(flags[0][1] == true); // expect: true
}

program listener trigger_on_init {
  Mood mood;
  bool flag;
  bool[] flags;
  wait("e", mood, flag, flags);
  print($"{mood} {flag == true} {flags[0] == true} {(int)flags[0]}"); // expect: angry true true 1
}

program source trigger_on_init {
  int[] numbers = [7];
  emit("lists", [[0, 7]]); // expect warning: this is an int[][], but a listener takes a bool[][] here
  sleep(50);
  emit("e", Door.open, // expect warning: this is a Door, but a listener takes a Mood here
       7, // expect warning: but a listener takes a bool here
       numbers); // expect warning: but a listener takes a bool[] here
  sleep(50);
  print(numbers); // expect: [7]
}
