const int RING = 5000;

program boss budget(RING) trigger_on_init {
  int bullets = 0;
  for (int i = 0; i < 360; i++) bullets++;
  print(bullets); // expect in frame 0: 360
}
