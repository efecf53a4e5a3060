; An enum's name is a type, and to opcodes it is an int.
.global Item[] bag
.enum Item(sword, rope = 5, bomb)

.program p
  .trigger_on_init
  .local 1 Item held
  ldc_int 6
  store Item held
  iload held
  list_push global bag
  gload bag
  cast_tostring Item[]
  print             ; expect: [6]
  zero Item
  cast_inttostring
  print             ; expect: 0
.end_program
