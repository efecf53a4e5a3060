.enum Mood(calm, angry)
.struct Spot(int x = 7, string name)
.global map(Spot, int) seen
.global map(Mood, Spot) moods

.program p .trigger_on_init
  iconst_1 ldc_string "a" struct_new Spot iconst_5 set global seen 1
  iconst_1 ldc_string "b" struct_new Spot iconst_2 set global seen 1
  gload seen iconst_1 ldc_string "" ldc_string "a" aadd struct_new Spot map_get
  cast_inttostring print ; expect: 5

  ; A key that is written to is added with its value's first value.
  iconst_1 ldc_string "!" update aadd global moods ([], name) pop
  gload moods cast_tostring map(Mood, Spot) print ; expect: {angry: Spot(x: 7, name: !)}
  gload seen struct_first Spot map_get pop        ; expect fault: the map has no key Spot(x: 7, name: )
.end_program
