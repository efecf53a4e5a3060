; Of 200 draws, the extremes reach the ends of the range, and none lies outside.
.program p
  .trigger_on_init
  .local 1 int left  .local 2 int low  .local 3 int high
  ldc_int 200 istore left
draw:
  ldc_int -2 iconst_2 irandom  dup update imin int low pop  update imax int high pop
  frandom ldc_float 4 fmul ffloor cast_floattoint istore 4
  iconst_1 iload 4 ishl update ior int 5 pop
  iinc left -1  iload left ifne draw
  iload low ldc_string " to " iload high concat 3 print  ; expect: -2 to 2
  iload 5 concat 1 print                                 ; expect: 15
  iconst_3 iconst_3 irandom concat 1 print               ; expect: 3
.end_program
