.struct Item(string name, vec2 size = (1, 2), int price = 10)

.function void compare(Item a, Item b)
  load Item a load Item b if_equal same
  ldc_string "unequal" print return
same:
  ldc_string "equal" print
.end_function

.program p .trigger_on_init
  struct_first Item struct_first Item call compare ; expect: equal
  struct_first Item store Item 1
  load Item 1 store Item 2
  ldc_float 7 set Item 2 (size, y)
  load Item 1 load Item 2 call compare             ; expect: unequal
  ldc_float nan set Item 2 (size, y)
  load Item 2 dup call compare                     ; expect: unequal
  zero Item zero Item call compare                 ; expect: equal
  zero Item struct_first Item call compare         ; expect: unequal
.end_program
