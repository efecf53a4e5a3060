int kills, lives = 3;                    // expect warning: 'kills' gets the value of 'lives' too
int gold, gems = 0;
int low = 1, high = 2, unset;

program p trigger_on_init {
  int a = 1, b, c, d = 2;                // expect warning: 'b' gets the value of 'd' too
  string first, last = "";
  print([kills, a, b, c, d]);            // expect: [3, 1, 2, 2, 2]
  print(first + last + "|");             // expect: |
}
