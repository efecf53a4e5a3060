.function void show(int n)
  .local 2 int n
  iconst_2 istore n
  .local 3 int n
  iconst_3 istore n
  iload n concat 1 print  ; expect: 3
  .end_local n
  iload n concat 1 print  ; expect: 2
  .end_local 2
  iload n concat 1 print  ; expect: 1
.end_function

.program p .trigger_on_init iconst_1 call show .end_program
