.struct Item(string name, int price)
.struct Twin(string name, int price)

.program taking
  take int 1 print ; expect error: print needs a string where the stack [int] has an int
.end_program

.program notAStruct
  struct_new int[] ; expect error: struct_new needs a struct's type, not int[]
.end_program

.program noFirst
  struct_first vec2 ; expect error: struct_first needs a struct's type, not vec2
.end_program

.program tooFew
  ldc_string "rope" struct_new Item ; expect error: struct_new needs 2 values on the stack
.end_program

.program swapped
  iconst_1 ldc_string "rope" struct_new Item ; expect error: struct_new needs an int
.end_program

.program noField
  struct_first Item get_field 2 ; expect error: get_field needs a struct or a vector with a field 2
.end_program

.program noFields
  iconst_1 get_field 0 ; expect error: get_field needs a struct or a vector with a field 0
.end_program

.program alike
  struct_first Twin store Item 1 ; expect error: store needs
.end_program
