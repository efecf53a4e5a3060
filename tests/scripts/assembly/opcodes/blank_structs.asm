.struct Item(string name, vec2 size = (1, 2), int price = 10)

.program showing .trigger_on_init
  zero Item cast_tostring Item print ; expect: Item()
.end_program

.program reading .trigger_on_init
  zero Item get_field 2 pop ; expect fault: the struct is blank
.end_program

.program getting .trigger_on_init
  get Item 1 (price) pop ; expect fault: the struct is blank
.end_program

.program setting .trigger_on_init
  iconst_1 set Item 1 (price) ; expect fault: the struct is blank
.end_program
