.struct Unit(vec3 at, int health = 100, map(string, int) bag)
.global map(string, int[]) rows

.program item .trigger_on_init
  iconst_0 get Unit[] 1 ([], health) pop ; expect fault: index 0 is out of range for a list of 0 items
.end_program

.program key .trigger_on_init
  struct_first Unit store Unit 1 ldc_string "rope" get Unit 1 (bag, []) pop ; expect fault: the map has no key "rope"
.end_program

.program halfway .trigger_on_init
  ldc_string "a" iconst_0 iconst_1 set global rows 2 ; expect fault: index 0 is out of range
.end_program

.program after .trigger_on_init
  gload rows cast_tostring map(string, int[]) print ; expect: {}
.end_program
