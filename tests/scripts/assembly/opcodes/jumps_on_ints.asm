; Each function returns 1 if its opcode jumps.

.function int if_icmpeq_jumps(int a, int b)
  iload a iload b if_icmpeq yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_icmpne_jumps(int a, int b)
  iload a iload b if_icmpne yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_icmplt_jumps(int a, int b)
  iload a iload b if_icmplt yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_icmple_jumps(int a, int b)
  iload a iload b if_icmple yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_icmpgt_jumps(int a, int b)
  iload a iload b if_icmpgt yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_icmpge_jumps(int a, int b)
  iload a iload b if_icmpge yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function

.program p
  .trigger_on_init
  ldc_int -3 ldc_int 2 call if_icmpeq_jumps concat 1 print ; expect: 0
  ldc_int 2 ldc_int 2 call if_icmpeq_jumps concat 1 print  ; expect: 1
  ldc_int 3 ldc_int 2 call if_icmpeq_jumps concat 1 print  ; expect: 0

  ldc_int -3 ldc_int 2 call if_icmpne_jumps concat 1 print ; expect: 1
  ldc_int 2 ldc_int 2 call if_icmpne_jumps concat 1 print  ; expect: 0
  ldc_int 3 ldc_int 2 call if_icmpne_jumps concat 1 print  ; expect: 1

  ldc_int -3 ldc_int 2 call if_icmplt_jumps concat 1 print ; expect: 1
  ldc_int 2 ldc_int 2 call if_icmplt_jumps concat 1 print  ; expect: 0
  ldc_int 3 ldc_int 2 call if_icmplt_jumps concat 1 print  ; expect: 0

  ldc_int -3 ldc_int 2 call if_icmple_jumps concat 1 print ; expect: 1
  ldc_int 2 ldc_int 2 call if_icmple_jumps concat 1 print  ; expect: 1
  ldc_int 3 ldc_int 2 call if_icmple_jumps concat 1 print  ; expect: 0

  ldc_int -3 ldc_int 2 call if_icmpgt_jumps concat 1 print ; expect: 0
  ldc_int 2 ldc_int 2 call if_icmpgt_jumps concat 1 print  ; expect: 0
  ldc_int 3 ldc_int 2 call if_icmpgt_jumps concat 1 print  ; expect: 1

  ldc_int -3 ldc_int 2 call if_icmpge_jumps concat 1 print ; expect: 0
  ldc_int 2 ldc_int 2 call if_icmpge_jumps concat 1 print  ; expect: 1
  ldc_int 3 ldc_int 2 call if_icmpge_jumps concat 1 print  ; expect: 1
.end_program
