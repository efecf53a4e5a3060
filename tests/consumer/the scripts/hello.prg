import "words.prg";

extern void show(string text, int[] numbers);

program hello trigger_on_init {
  sleep(20);
  show(GREETING, [1, 2]);
}
