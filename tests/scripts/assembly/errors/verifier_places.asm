.struct Unit(vec3 at, int health = 100, map(string, int) bag)
.const Unit hero = call first
.function Unit first() struct_first Unit return_value .end_function

.program removing
  iconst_1 map_remove int[] 1 ; expect error: map_remove needs a map at its place, which holds
.end_program

.program getting
  iconst_0 iconst_0 get int[] 1 2 ; expect error: get with 2 indices needs more levels of list
.end_program

.program keyType
  iconst_0 get Unit 1 (bag, []) ; expect error: get needs a string
.end_program

.program fieldType
  zero float set Unit 1 (health) ; expect error: set needs an int
.end_program

.program updating
  zero vec3 update fadd Unit 1 (at) ; expect error: fadd cannot update a vec3
.end_program

.program constant
  iconst_1 set global hero (health) ; expect error: 'hero' is a constant, and cannot change
.end_program
