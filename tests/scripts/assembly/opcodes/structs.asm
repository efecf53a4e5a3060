.struct Item(string name, vec2 size = (1, 2), int price = 10)
.struct Nothing()

.program p .trigger_on_init
  struct_first Item cast_tostring Item print       ; expect: Item(name: , size: (1, 2), price: 10)
  ldc_string "rope" ldc_float 3 vec_splat vec2 iconst_5 struct_new Item store Item 1
  load Item 1 cast_tostring Item print             ; expect: Item(name: rope, size: (3, 3), price: 5)
  load Item 1 get_field 0 print                    ; expect: rope
  load Item 1 get_field 1 cast_tostring vec2 print ; expect: (3, 3)
  load Item 1 get_field 2 cast_inttostring print   ; expect: 5
  struct_new Nothing cast_tostring Nothing print   ; expect: Nothing()
.end_program
